"""A short cut to a settled layout: merge neighbours that lie close, and lay out the groups.

A sweep carries news along one edge. Where edges are short beside the layout, it takes hundreds to
place the large groups, and the graph of small groups is both smaller and quicker to cross.
"""

from dataclasses import replace

import numpy as np

from ..forces.majorize import Settling, first_round
from ..forces.problem import Problem
from ..graph.csr import Graph
from ..graph.labels import count_of
from ..hierarchy.tree import MergeTree, start_merging
from ..runtime import tuning
from ..runtime.arrays import Positions
from ..runtime.positions import padded, rows_of
from ..runtime.run import Run


def can_coarsen(graph: Graph) -> bool:
    """Whether the graph is large enough to gain. Groups would hide negative edges inside them."""
    large = graph.size >= tuning.LEAST_TO_GROUP
    return large and graph.n >= tuning.GROUP_SIZE * tuning.FEWEST_GROUPS and graph.foes is None


def settle_in_groups(problem: Problem, rough: Positions, run: Run) -> tuple[MergeTree, Positions]:
    """Return a tree whose lower merges follow a ``rough`` layout, and its upper ones the groups'.

    Also return the positions, with each node where its group is.
    """
    graph, centroids = problem.graph, padded(rough)
    merging = start_merging(graph, centroids, run.pool)
    merging.merge_down(graph.n // tuning.GROUP_SIZE)
    labels = merging.labels()
    groups = graph.quotient(labels, count_of(labels), run.pool).rounded()
    if groups.m:
        if graph.lean is not None:
            strength = np.maximum(np.bincount(labels, graph.strength), 1e-300)
            groups = replace(
                groups, lean=np.bincount(labels, graph.strength * graph.lean) / strength
            )
        weights, start = np.bincount(labels, problem.node_weights), centroids[: groups.n]
        settling = Settling(replace(problem, graph=groups, node_weights=weights, start=start), run)
        settling.advance(first_round(groups))
        centroids[: groups.n] = settling.positions
    positions = rows_of(centroids, labels)
    return MergeTree.finish(graph.n, merging), positions
