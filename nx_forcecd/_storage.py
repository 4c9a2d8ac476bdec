"""The pickled form of a result: plain values and arrays under a version number.

It names no private class, so those are free to change. A change of this form needs a new version
and a migration in ``unpack``.
"""

from typing import Any

import numpy as np

from ._engine.arrays import aligned
from ._engine.detection import Detection, Lineage
from ._engine.graph import Graph
from ._engine.rows import as_rows
from ._engine.tempering import tempered
from ._hosts import HostGraph

VERSION = 1
_GRAPH_KEYS = ("indptr", "indices", "weights", "loops", "unit")


def pack(host: HostGraph, found: Detection, seed: int, n_jobs: int | None) -> dict[str, Any]:
    """Return everything that the other parts of a result are computed from."""
    return {
        "version": VERSION,
        **dict(zip(_GRAPH_KEYS, host.graph.parts(), strict=True)),
        "nodes": host.nodes if isinstance(host.nodes, range) else list(host.nodes),
        "node_rows": host.rows,
        "names": host.names,
        "embedding": np.ascontiguousarray(found.rows[:, : found.dim]),
        "labels": found.labels,
        "noise": found.noise,
        "lineage": None if found.lineage is None else tuple(found.lineage),
        "seed": seed,
        "n_jobs": n_jobs,
    }


def unpack(state: dict[str, Any]) -> tuple[HostGraph, Detection, int, int | None]:
    """Return the arguments of ``pack``."""
    if state["version"] > VERSION:
        raise ValueError(
            f"This result was stored in format {state['version']} by a newer forcecd. "
            f"This one reads up to format {VERSION}: please upgrade."
        )
    embedding, lineage = state["embedding"], state["lineage"]
    graph = Graph.restored(*(state[key] for key in _GRAPH_KEYS))
    host = HostGraph(graph, state["nodes"], state["node_rows"], state["names"])
    found = Detection(
        tempered(graph),
        as_rows(embedding),
        embedding.shape[1],
        aligned(state["labels"]),
        state["noise"],
        None if lineage is None else Lineage(*lineage),
    )
    return host, found, state["seed"], state["n_jobs"]
