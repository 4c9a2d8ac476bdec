"""The functions that NetworkX's dispatcher looks for."""

import inspect
from collections.abc import Mapping, Sequence
from typing import Any

from .arguments import refusal
from .communities import (
    leiden_communities,
    leiden_partitions,
    louvain_communities,
    louvain_partitions,
)
from .host_tests import on_start_tests
from .layout import forceatlas2_layout
from .modularity import greedy_modularity_communities, modularity

__all__ = [
    "can_run",
    "convert_from_nx",
    "convert_to_nx",
    "forceatlas2_layout",
    "greedy_modularity_communities",
    "leiden_communities",
    "leiden_partitions",
    "louvain_communities",
    "louvain_partitions",
    "modularity",
    "on_start_tests",
    "should_run",
]

_REPLACED_MODULES = {
    f"networkx.algorithms.community.{name}" for name in ("leiden", "louvain", "modularity_max")
}


def convert_from_nx(G: Any, *_: object, **__: object) -> Any:
    """Hand the graph through. Each call converts it anew, so it sees every edit.

    The dispatcher is about to store our answer in the graph's cache. Taking our shelf out first
    leaves nothing there to go stale or to warn about.
    """
    cache = getattr(G, "__networkx_cache__", None) or {}
    cache.get("backends", {}).pop("forcecd", None)
    if not cache.get("backends"):
        cache.pop("backends", None)
    return G


def convert_to_nx(result: Any, **_: object) -> Any:
    """Return the result, which is made of NetworkX's own types already."""
    return result


def can_run(name: str, args: Sequence[Any], kwargs: Mapping[str, Any]) -> bool:
    """Accept every call: the dispatcher would hide a reason given here."""
    return True


def should_run(name: str, args: Sequence[Any], kwargs: Mapping[str, Any]) -> bool | str:
    """Under ``backend_priority``, leave to NetworkX the calls that we would refuse."""
    if _called_by_networkx():
        return "NetworkX's own algorithm was chosen, and this is one of its steps."
    # Every argument that we refuse is keyword-only.
    return refusal(name, kwargs) or True


def _called_by_networkx() -> bool:
    """Its ``louvain_communities`` calls ``louvain_partitions``, which is dispatched anew."""
    frame = inspect.currentframe()
    while frame is not None and frame.f_globals.get("__name__") not in _REPLACED_MODULES:
        frame = frame.f_back
    return frame is not None
