"""Choose the communities from the merge tree."""

import numpy as np

from ..arrays import Ints
from ..run import Run
from .moves import move_nodes
from .planted import effective_edges, fitted_resolution, surprise
from .profile import Profile
from .request import Request
from .tree import MergeTree


def cluster_by_tree(request: Request, run: Run) -> Ints:
    """Cut the tree where the graph supports it best, then move single nodes."""
    graph = request.graph
    profile = Profile.of(graph, MergeTree.grow(graph, request.rows, run.team), run.team)
    fit = surprise(profile.inside, profile.chance) + surprise(
        1 - profile.inside, 1 - profile.chance
    )
    score = effective_edges(graph) * fit - graph.n * profile.entropy / 2
    cut = 1 + int(np.argmax(score[1:]))
    resolution = fitted_resolution(profile.inside[cut], profile.chance[cut]) * request.resolution
    labels = profile.labels(profile.cut_at(resolution))
    return move_nodes(graph, labels, run.team, resolution) if request.refine else labels
