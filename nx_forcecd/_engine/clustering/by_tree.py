"""The default clusterer: a merge tree, its automatic cut, and node moves."""

import numpy as np

from ..pieces import Pieces
from ..run import Run
from .cut import choose_cut
from .moves import move_nodes
from .planted import Rates, effective_edges
from .profile import Profile
from .request import Clusters, Request
from .tree import MergeTree


def cluster_by_tree(request: Request, run: Run) -> Clusters:
    """Cut the tree where the graph supports it best, then move single nodes."""
    graph, edges = request.graph, effective_edges(request.graph)
    pieces, focus, share = None, None, 1.0
    while True:
        tree = MergeTree.grow(graph, request.rows, run.team)
        if pieces is None and len(tree.children) < graph.n - 1:
            pieces = Pieces(graph, tree.flatten(np.ones(len(tree.children), dtype=bool)))
            # The mainland sets the scale alone, whatever debris lies around it.
            if (mainland := pieces.mainland) is not None:
                focus, share = pieces.component == mainland, float(pieces.shares[mainland])
        profile = Profile.of(graph, tree, run.team, focus)
        cut, sweeps = choose_cut(profile, edges * share)
        if not request.settle_further(sweeps):
            break
    rates = Rates.from_shares(profile.inside[cut], profile.chance[cut])
    scale = float(np.clip(rates.resolution, *profile.range_of(cut))) * request.resolution
    labels = profile.labels_at(scale)
    if request.refine:
        labels = move_nodes(graph, labels, run, rates.finer(request.resolution / share))
    return Clusters(labels, scale / share, pieces)
