"""The functions that NetworkX's dispatcher looks for."""

from collections.abc import Mapping, Sequence
from typing import Any

import networkx as nx

from . import host_tests
from .arguments import refusal
from .communities import (
    leiden_communities,
    leiden_partitions,
    louvain_communities,
    louvain_partitions,
)
from .layout import forceatlas2_layout
from .modularity import greedy_modularity_communities, mark_expected_failures, modularity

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
    function = getattr(nx.community, name, None) or getattr(nx, name)
    return refusal(name, function.__signature__.bind(*args, **kwargs).arguments) or True


def on_start_tests(items: Sequence[Any]) -> None:
    """Mark the tests of NetworkX's own suite that pin another algorithm's exact output."""
    host_tests.on_start_tests(items)
    mark_expected_failures(items)
