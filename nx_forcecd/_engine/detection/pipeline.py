"""The method: layouts, merge tree, cut, node moves."""

from dataclasses import replace

from ..graph.components import Part, parts_of
from ..graph.csr import Graph
from ..graph.labels import by_size, count_of, numbered_like
from ..graph.weights import adjust_weights
from ..runtime.arrays import Floats
from ..runtime.progress import SharedCount
from ..runtime.run import Run
from .assembly import assemble
from .folds import fold_count
from .layouts import lay_out, lay_out_briefly
from .options import Options, check_kind
from .outcome import Detection, Lineage
from .scale import keep_sound_divisions
from .sizes import bound_sizes, check_sizes
from .stages import cluster_positions, cut_exactly, cut_tree, refine, rescale
from .steering import Given, check_fixed, steer
from .update import Earlier, recipe_of, update


def detect(
    graph: Graph, options: Options, run: Run, init: Earlier | Given | None = None
) -> Detection:
    """Find the communities of a graph, from scratch or from an earlier result or partition."""
    graph, fixed = adjust_weights(graph), init.fixed if isinstance(init, Given) else None
    check_kind(graph, options)
    options.clusterer.check_size(graph, options.layout.dim, options.k)
    if options.bounded:
        check_sizes(graph, options, run)
    if init and fixed is not None:
        check_fixed(init.labels, fixed, options)

    found = update(graph, options, init, run) if isinstance(init, Earlier) else None
    if not found:
        start = init.shaken(options.layout.dim, run) if init else None
        found = _search_components(graph, options, run, start)
    if options.k is not None and count_of(found.labels) != options.k:
        exact = cut_exactly(found, options.k, run)
        found = replace(found, labels=by_size(refine(graph, exact, options, run)))
    if options.bounded:
        found = replace(found, labels=bound_sizes(found, options, run), lineage=None)
    if init and fixed is not None:
        found = steer(found, init.labels, fixed, options, run)
    elif init:
        found = replace(found, labels=numbered_like(found.labels, init.labels))
    run.report("clustering", 1, 1)
    return found


def _search_components(graph: Graph, options: Options, run: Run, start: Floats | None) -> Detection:
    if options.resolution == 0:
        found = _search_components(graph, replace(options, resolution=1.0), run, start)
        return replace(found, labels=by_size(graph.components(pool=run.pool)), lineage=None)
    # Beside the gap between two components, any division inside one would look slight.
    if parts := options.cuts_tree and parts_of(graph, run.pool):
        as_one = replace(run, listener=SharedCount(run.listener, 0))
        each = [_search_part(graph, part, options, as_one, start) for part in parts]
        return assemble(graph, parts, each)
    return _search(graph, options, run, start)


def _search(
    graph: Graph, options: Options, run: Run, start: Floats | None, *, main: bool = True
) -> Detection:
    """Run the stages in turn. A ``main`` graph gets its best division even if that is weak."""
    layouts = lay_out(graph, options, run, start)
    positions, folds = layouts.positions, layouts.folds
    if folds:
        draft = cut_tree(graph, layouts, run)
    else:
        draft = cluster_positions(graph, positions, options, run)
    labels = refine(graph, draft, options, run)
    if folds and not main:
        labels = keep_sound_divisions(graph, labels, folds, fold_count(graph), run)
    found = Detection(graph, positions, options.layout.dim, by_size(labels), draft.labels < 0)
    if draft.scale is None or options.k:
        return found
    if options.resolution != 1:
        labels = refine(graph, rescale(found, draft.scale, options.resolution, run), options, run)
    lineage = Lineage(recipe_of(options), draft.scale * options.resolution)
    return replace(found, labels=by_size(labels), lineage=lineage)


def _search_part(
    graph: Graph, part: Part, options: Options, run: Run, start: Floats | None
) -> Detection:
    """Search some components as if they were all the graph."""
    graph = adjust_weights(graph.induced(part.nodes))
    options = replace(options, layout=options.layout.within(part.nodes))
    start = None if start is None else start[part.nodes]
    if not (part.tiny and options.resolution <= 1):
        return _search(graph, options, run, start, main=part.main)
    positions, labels = lay_out_briefly(graph, options, run, start), graph.components(pool=run.pool)
    return Detection(graph, positions, options.layout.dim, labels, labels < 0)
