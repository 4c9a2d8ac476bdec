"""The default clusterer: a merge tree, its automatic cut, and node moves."""

import numpy as np

from ..arrays import Ints
from ..run import Run
from .cut import choose_cut, TUNE
from .moves import move_nodes
from .planted import Rates, effective_edges
from .profile import Profile
from .request import Request
from .tree import MergeTree


def cluster_by_tree(request: Request, run: Run) -> Ints:
    """Cut the tree where the graph supports it best, then move single nodes."""
    graph = request.graph
    profile = Profile.of(graph, MergeTree.grow(graph, request.rows, run.team), run.team)
    cut, faint = choose_cut(profile, effective_edges(graph))
    rates = Rates.from_shares(profile.inside[cut], profile.chance[cut])
    if faint and TUNE['refit']: cut=int(profile.cut_at(rates.resolution))
    if request.resolution != 1:
        own = np.clip(rates.resolution, *profile.range_of(cut))
        cut = int(profile.cut_at(own * request.resolution))
        rates = rates._replace(resolution=rates.resolution * request.resolution)
    labels = profile.labels(cut)
    return move_nodes(graph, labels, run, rates) if request.refine else labels
