"""Layout, then clustering."""

from dataclasses import dataclass

import numpy as np

from .arrays import Ints, Mask, Rows
from .clustering.moves import move_nodes
from .clustering.noise import adopt_noise
from .clustering.request import Request
from .clustering.tree import MergeTree
from .forces.solvers import settle
from .graph import Graph
from .labels import by_size, count_of
from .options import Options
from .run import Run


@dataclass(frozen=True, eq=False)
class Detection:
    """A partition, numbered largest first, and the layout that it came from."""

    graph: Graph
    rows: Rows
    dim: int
    labels: Ints
    noise: Mask


def detect(graph: Graph, options: Options, run: Run) -> Detection:
    """Find the communities of a graph."""
    graph, layout = graph.rounded(), options.layout
    rows = settle(layout.problem(graph), layout.solver, run)
    if graph.m == 0:
        labels, noise = np.arange(graph.n, dtype=np.int32), np.zeros(graph.n, dtype=bool)
    else:
        request = Request(graph, rows, layout.dim, options.k, options.resolution, options.refine)
        labels = options.clusterer.cluster(request, run)
        noise = labels < 0
        labels = _complete(graph, labels, options, run)
    if options.k is not None and count_of(labels) != options.k:
        labels = _with_count(graph, rows, labels, options, run)
    run.report("clustering", 1, 1)
    return Detection(graph, rows, layout.dim, by_size(labels), noise)


def _complete(graph: Graph, labels: Ints, options: Options, run: Run) -> Ints:
    """Give every node a community, and let none span two components."""
    if labels.min() < 0:
        labels = adopt_noise(graph, labels, run.team)
    if options.refine and not options.clusterer.refine:
        labels = move_nodes(graph, labels, run, keep_all=options.k is not None)
    if options.clusterer.connected:
        return graph.components(labels, run.team)
    pairs = graph.components(team=run.team).astype(np.int64) * count_of(labels) + labels
    return np.unique(pairs, return_inverse=True)[1].astype(np.int32)


def _with_count(graph: Graph, rows: Rows, labels: Ints, options: Options, run: Run) -> Ints:
    """Merge or split communities along the tree until there are exactly k."""
    assert options.k is not None
    labels = MergeTree.grow(graph, rows, run.team, within=labels).cut(options.k)
    if options.refine and graph.m:
        labels = move_nodes(graph, labels, run, keep_all=True)
    return labels
