"""The default clusterer: a merge tree, its automatic cut, and node moves."""

import numpy as np

from ..run import Run
from .cut import choose_cut
from .moves import move_nodes
from .planted import Rates, effective_edges
from .profile import Profile
from .request import Request, Scaled
from .tree import MergeTree


def cluster_by_tree(request: Request, run: Run) -> Scaled:
    """Cut the tree where the graph supports it best, then move single nodes."""
    graph, edges = request.graph, effective_edges(request.graph)
    while True:
        profile = Profile.of(graph, MergeTree.grow(graph, request.rows, run.team), run.team)
        cut, sweeps = choose_cut(profile, edges)
        if not request.settle_further(sweeps):
            break
    rates = Rates.from_shares(profile.inside[cut], profile.chance[cut])
    scale = float(np.clip(rates.resolution, *profile.range_of(cut))) * request.resolution
    if request.resolution != 1:
        cut = int(profile.cut_at(scale))
        rates = rates._replace(resolution=rates.resolution * request.resolution)
    labels = profile.labels(cut)
    return Scaled(move_nodes(graph, labels, run, rates) if request.refine else labels, scale)
