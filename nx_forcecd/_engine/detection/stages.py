"""The stages from a layout to communities, each as the options have it."""

from dataclasses import replace

import numpy as np

from ..blockmodel.limits import FREE, KEEP_ALL
from ..blockmodel.moves import move_nodes
from ..blockmodel.planted import BlockCounts, Rates
from ..clusterers.request import Request
from ..graph.adoption import adopt_noise, gather_lone_nodes, reconnect
from ..graph.csr import Graph
from ..graph.labels import by_size, count_of
from ..graph.stranded import adopt_by_least_enmity, stranded_nodes
from ..hierarchy.profile import Profile
from ..hierarchy.tree import MergeTree
from ..runtime.arrays import Ints, Positions
from ..runtime.run import Run
from .layouts import Layouts
from .options import Options
from .outcome import Detection, Draft
from .scale import choose_cut


def cut_tree(graph: Graph, layouts: Layouts, run: Run) -> Draft:
    """Grow the layout's merge tree, and cut it where the folds' hidden edges bear it out."""
    if layouts.clear:
        profile = layouts.folds[0].profile
    else:
        profile = Profile.of(graph, MergeTree.grow(graph, layouts.positions, run.pool), run.pool)
    cut = choose_cut(profile, layouts.folds, in_groups=layouts.in_groups)
    labels, rates = profile.labels(cut), Rates.from_shares(profile.inside[cut], profile.chance[cut])
    labels = gather_lone_nodes(graph, labels, run.pool)
    scale = float(np.clip(rates.resolution, *profile.range_of(cut)))
    # The profile of a signed graph mixes two kinds of edge, and the moves fit each on its own.
    own_rates = rates if graph.foes is None else None
    return Draft(labels, own_rates, scale, settled=layouts.clear or layouts.in_groups)


def cluster_positions(graph: Graph, positions: Positions, options: Options, run: Run) -> Draft:
    """Run a clusterer other than the tree. Without edges, every node is alone."""
    if graph.m == 0 or options.clusterer.cluster is None:
        return Draft(np.arange(graph.n, dtype=np.int32))
    request = Request(graph, positions, options.layout.dim, options.k, options.resolution)
    return Draft(options.clusterer.cluster(request, run))


def cut_exactly(found: Detection, k: int, run: Run) -> Draft:
    """Cut the tree into ``k`` communities.

    A small component that only negative edges tie to the rest takes none of them. It joins the
    community that is least hostile to it.
    """
    graph, stranded = found.graph, stranded_nodes(found.graph, run.pool)
    if not stranded.any() or k > np.count_nonzero(~stranded):
        return Draft(found.tree(run.pool).cut(k), exact=True)
    kept = np.flatnonzero(~stranded).astype(np.int32)
    rest = replace(found, graph=graph.induced(kept), positions=found.positions[kept])
    labels = np.full(graph.n, -1, dtype=np.int32)
    labels[kept] = by_size(replace(rest, labels=found.labels[kept]).tree(run.pool).cut(k))
    return Draft(adopt_by_least_enmity(graph, labels, run.pool), exact=True)


def rescale(found: Detection, scale: float, resolution: float, run: Run) -> Draft:
    """Split communities if ``resolution`` is above 1, and otherwise merge them.

    Every resolution cuts one tree, so a larger one can only give more communities.
    """
    graph, tree = found.graph, found.tree(run.pool)
    with np.errstate(over="ignore"):
        whole = tree.merge_resolutions(graph, run.pool) / scale >= resolution
    inner = np.arange(len(whole)) < tree.inner
    labels = tree.flatten(whole & inner if resolution > 1 else whole | inner)
    rates = BlockCounts.of(graph, labels, run.pool).rates()
    return Draft(labels, rates._replace(resolution=min(scale * resolution, graph.m)), exact=True)


def refine(graph: Graph, draft: Draft, options: Options, run: Run) -> Ints:
    """Give noise a community, move single nodes, and see that communities hold together."""
    labels = draft.labels
    if graph.m == 0:
        return labels
    if labels.min() < 0:
        labels = adopt_noise(graph, labels, run.pool)
    if options.refine:
        keep_all = draft.exact or (options.k is not None and not options.cuts_tree)
        limits = KEEP_ALL if keep_all else FREE
        labels = move_nodes(graph, labels, run, draft.rates, limits, briefly=draft.settled)
    if options.cuts_tree:
        labels = reconnect(graph, labels, run.pool)
        # Alone, a node of a two-mode graph would be a community of one side.
        alone_is_wrong = graph.lean is not None and not draft.exact
        return gather_lone_nodes(graph, labels, run.pool) if alone_is_wrong else labels
    if draft.exact:
        return labels
    if options.clusterer.connected:
        return graph.components(labels, run.pool)
    pairs = graph.components(pool=run.pool).astype(np.int64) * count_of(labels) + labels
    return np.unique(pairs, return_inverse=True)[1].astype(np.int32)
