"""Hide some edges of a graph, so that they can test what the others suggest."""

from dataclasses import replace

from ..runtime.arrays import Mask
from ..runtime.pool_core import ThreadPool
from . import holdout_core
from .csr import Graph, equal_weights


def hold_out(
    graph: Graph, fold: int, folds: int, seed: int, pool: ThreadPool
) -> tuple[Graph, Graph]:
    """Return the graph without one of ``folds`` random shares of its edges, and that share.

    Each run of ``folds`` folds hides no edge twice. An edge that the rest of the graph needs to
    stay connected is not hidden: nothing could predict it, and its ends would drift apart.
    """
    round_, hand = divmod(fold, folds)

    def dealt(edges: Graph) -> Mask:
        return holdout_core.deal(edges.indptr, edges.indices, seed + round_, folds, hand, pool)

    marked = dealt(graph)
    shown, hidden = _parted(graph, marked, pool)
    components = shown.components(pool=pool)
    if components.any():
        inner = hidden.is_inner(components)
        if not inner.all():
            marked[marked] = inner
            del shown, hidden
            shown, hidden = _parted(graph, marked, pool)
    if graph.foes is None:
        return shown, hidden
    foes, marked = graph.foes, dealt(graph.foes)
    return (
        shown.with_foes(foes.only(~marked)),
        hidden.with_foes(foes.only(marked & foes.is_inner(components))),
    )


def _parted(graph: Graph, marked: Mask, pool: ThreadPool) -> tuple[Graph, Graph]:
    """Return the graph of the entries that are not marked, and that of the others."""
    shown, hidden = holdout_core.part(graph.indptr, graph.indices, marked, pool)
    weights = (
        (graph.weights[~marked], graph.weights[marked])
        if graph.weighted
        else (equal_weights(len(shown[1])), equal_weights(len(hidden[1])))
    )
    return (
        replace(graph, indptr=shown[0], indices=shown[1], weights=weights[0]),
        replace(graph, indptr=hidden[0], indices=hidden[1], weights=weights[1]),
    )
