"""Layout, then clustering."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from .arrays import Floats, Ints, Rows
from .clustering.moves import move_nodes
from .clustering.noise import adopt_noise
from .clustering.request import Request
from .clustering.tree import MergeTree
from .detection import Detection, Lineage
from .forces.majorize import Settling, first_instalment
from .forces.solvers import settle
from .graph import Graph
from .islands import with_islands
from .labels import by_size, count_of, numbered_like
from .options import Options
from .run import Run
from .tempering import tempered
from .update import Earlier, recipe_of, update


def detect(graph: Graph, options: Options, run: Run, earlier: Earlier | None = None) -> Detection:
    """Find the communities of a graph, from scratch or from the result on an ``earlier`` form."""
    graph = tempered(graph)
    options.clusterer.check_size(graph, options.layout.dim, options.k)
    if earlier is None:
        found = _search(graph, options, run)
    else:
        updated = update(graph, options, earlier, run) if _in_instalments(graph, options) else None
        found = updated or _search(graph, options, run, earlier.shaken(options.layout.dim, run))
        found = replace(found, labels=numbered_like(found.labels, earlier.labels))
    run.report("clustering", 1, 1)
    return found


def _search(graph: Graph, options: Options, run: Run, start: Floats | None = None) -> Detection:
    dim, scale, pieces = options.layout.dim, None, None
    rows, settle_further = _lay_out(graph, options, run, start)
    if graph.m == 0:
        labels, noise = np.arange(graph.n, dtype=np.int32), np.zeros(graph.n, dtype=bool)
    else:
        request = Request(
            graph, rows, dim, options.k, options.resolution, options.refine, settle_further
        )
        labels, scale, pieces = options.clusterer.cluster(request, run)
        noise = labels < 0
        labels = _complete(graph, labels, options, run)
    if options.k is not None and count_of(labels) != options.k:
        labels = _with_count(graph, rows, labels, options, run)
    lineage = None if scale is None or options.k else Lineage(recipe_of(options), scale)
    found = Detection(graph, rows, dim, by_size(labels), noise, lineage)
    return (
        found if pieces is None or options.k else with_islands(found, pieces, _search, options, run)
    )


def _in_instalments(graph: Graph, options: Options) -> bool:
    """Whether the layout starts short, because the tree can tell when communities are clear."""
    layout = options.layout
    return (
        (layout.solver, options.clusterer.name, layout.max_iter) == ("majorize", "tree", None)
        and layout.dim > 3
        and 0 <= layout.model.a <= layout.model.r + 1
        and graph.m > 0
    )


def _lay_out(
    graph: Graph, options: Options, run: Run, start: Floats | None
) -> tuple[Rows, Callable[[int], bool]]:
    """Return a layout and the means to take it further."""
    layout = options.layout
    problem = layout.problem(graph, start)
    if not _in_instalments(graph, options):
        return settle(problem, layout.solver, run), lambda sweeps: False
    settling = Settling(problem, run)
    settling.advance(first_instalment(graph))

    def settle_further(sweeps: int) -> bool:
        # On a small graph the first instalment is long for its size, and more gains nothing.
        wanted = settling.sweeps < min(sweeps, graph.n // 4)
        return wanted and settling.advance(min(2 * settling.sweeps, 64))

    return settling.rows, settle_further


def _complete(graph: Graph, labels: Ints, options: Options, run: Run) -> Ints:
    """Give every node a community, and let none span two components."""
    if labels.min() < 0:
        labels = adopt_noise(graph, labels, run.team)
    if options.refine and not options.clusterer.refine:
        labels = move_nodes(graph, labels, run, keep_all=options.k is not None)
    if options.clusterer.connected:
        return graph.components(labels, run.team)
    pairs = graph.components(team=run.team).astype(np.int64) * count_of(labels) + labels
    return np.unique(pairs, return_inverse=True)[1].astype(np.int32)


def _with_count(graph: Graph, rows: Rows, labels: Ints, options: Options, run: Run) -> Ints:
    """Merge or split communities along the tree until there are exactly k."""
    assert options.k is not None
    labels = MergeTree.grow(graph, rows, run.team, within=labels).cut(options.k)
    if options.refine and graph.m:
        labels = move_nodes(graph, labels, run, keep_all=True)
    return labels
