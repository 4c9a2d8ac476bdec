"""NetworkX's modularity and its greedy maximiser."""

from collections.abc import Hashable
from numbers import Real
from typing import Any

import networkx as nx

from .. import _modularity


def modularity(
    G: Any,
    communities: Any,
    weight: Any = "weight",
    resolution: float = 1,
    *,
    node_weight: Any = None,
) -> float:
    """Return the value that NetworkX does, or that for other node weights."""
    groups = communities if isinstance(communities, list) else list(communities)
    if not nx.community.is_partition(G, groups):
        raise nx.community.quality.NotAPartition(G, groups)
    try:
        return _modularity.modularity(
            G, groups, weight=weight, resolution=resolution, node_weight=node_weight
        )
    except ValueError:
        # The engine holds no negative weight, but NetworkX has a value for such graphs.
        if node_weight is None and weight is not None and _has_negative(G, weight):
            return nx.community.modularity.orig_func(G, groups, weight, resolution)
        raise


def greedy_modularity_communities(
    G: Any,
    weight: Any = None,
    resolution: float = 1,
    cutoff: int = 1,
    best_n: int | None = None,
    *,
    node_weight: Any = None,
) -> list[frozenset[Hashable]]:
    """Return :func:`nx_forcecd.modularity_communities` as frozen sets, as NetworkX does."""
    found = _modularity.modularity_communities(
        G,
        weight=weight,
        resolution=resolution,
        node_weight=node_weight,
        cutoff=cutoff,
        best_n=best_n,
    )
    return list(map(frozenset, found))


def _has_negative(G: Any, weight: Hashable) -> bool:
    return any(isinstance(w, Real) and w < 0 for _, _, w in G.edges(data=weight))
