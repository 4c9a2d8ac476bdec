"""Decisions about single nodes, made from their edges."""

import numpy as np

from ..arrays import Ints
from ..graph import Graph
from ..team_core import Team
from . import moves_core
from .planted import fitted_resolution, shares_inside


def move_nodes(
    graph: Graph,
    labels: Ints,
    team: Team,
    resolution: float | None = None,
    *,
    keep_all: bool = False,
) -> Ints:
    """Move each node to the community that explains its edges best, until none wants to.

    The resolution is by default the one fitted to ``labels``. ``keep_all`` empties no community.
    """
    if graph.m == 0:
        return labels
    total = float(graph.strength.sum())
    if resolution is None:
        resolution = fitted_resolution(*shares_inside(graph, labels))
    moved = labels.copy()
    arrays = (graph.indptr, graph.indices, graph.weights, graph.strength)
    moves_core.move_nodes(*arrays, moved, resolution / total, keep_all, team)
    return moved


def adopt_noise(graph: Graph, labels: Ints, team: Team) -> Ints:
    """Give each node labelled -1 the community that most of its edges lead to.

    A component with nothing but noise becomes one community.
    """
    adopted = labels.copy()
    moves_core.adopt(graph.indptr, graph.indices, graph.weights, adopted, team)
    left = adopted < 0
    if left.any():
        parts = np.unique(graph.components(team=team)[left], return_inverse=True)[1]
        adopted[left] = adopted.max() + 1 + parts
    return adopted
