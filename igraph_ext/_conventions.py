"""igraph's arguments in the terms of ``nx_forcecd``."""

from typing import Any

import igraph as ig

from nx_forcecd._hosts import HostGraph
from nx_forcecd._hosts.from_igraph import read_igraph

_OUR_NAMES = {"seed": "random_state", "weight": "weights"}


def check_graph(graph: Any) -> ig.Graph:
    """Return ``graph`` if it is igraph's."""
    if not isinstance(graph, ig.Graph):
        raise TypeError(f"Expected an igraph.Graph, not {type(graph).__name__}.")
    return graph


def read(graph: Any, weights: Any, options: dict[str, Any]) -> HostGraph:
    """Convert a graph. In ``options``, a vertex attribute's name is replaced by its values."""
    check_graph(graph)
    for name in options.keys() & _OUR_NAMES:
        raise TypeError(f"igraph_ext calls this argument {_OUR_NAMES[name]}, not {name}.")
    attribute = options.get("node_weight", "")
    if isinstance(attribute, str) and attribute in set(graph.vs.attributes()) - {"degree", "unit"}:
        options["node_weight"] = graph.vs[attribute]
    return read_igraph(graph, weights, options.get("n_jobs"))
