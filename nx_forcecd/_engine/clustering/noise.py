"""Communities for the nodes that a clusterer left out."""

import numpy as np

from ..arrays import Ints
from ..graph import Graph
from ..team_core import Team
from . import adopt_core


def adopt_noise(graph: Graph, labels: Ints, team: Team) -> Ints:
    """Give each node labelled -1 the community that most of its edges lead to.

    A component with nothing but noise becomes one community.
    """
    adopted = labels.copy()
    adopt_core.adopt(graph.indptr, graph.indices, graph.weights, adopted, team)
    left = adopted < 0
    if left.any():
        parts = np.unique(graph.components(team=team)[left], return_inverse=True)[1]
        adopted[left] = adopted.max() + 1 + parts
    return adopted
