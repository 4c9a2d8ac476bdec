"""The default clusterer: a merge tree, its automatic cut, and node moves."""

import numpy as np

from ..arrays import Mask
from ..graph import Graph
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
    focus, share = None, 1.0
    while True:
        tree = MergeTree.grow(graph, request.rows, run.team)
        if len(tree.children) < graph.n - 1:
            focus, share = _main_component(graph, tree)
        profile = Profile.of(graph, tree, run.team, focus)
        cut, sweeps = choose_cut(profile, edges * share)
        if not request.settle_further(sweeps):
            break
    rates = Rates.from_shares(profile.inside[cut], profile.chance[cut])
    scale = float(np.clip(rates.resolution, *profile.range_of(cut))) * request.resolution
    labels = profile.labels_at(scale)
    if request.refine:
        labels = move_nodes(graph, labels, run, rates.finer(request.resolution / share))
    return Scaled(labels, scale / share)


def _main_component(graph: Graph, tree: MergeTree) -> tuple[Mask | None, float]:
    """Return the component with most of the weight, if there is one, and its share.

    It sets the scale alone, so that its communities do not depend on the debris around it.
    """
    component = tree.flatten(np.ones(len(tree.children), dtype=bool))
    volume = np.bincount(component, graph.strength)
    share = float(volume.max() / volume.sum())
    return (component == volume.argmax(), share) if share > 0.5 + 1e-9 else (None, 1.0)
