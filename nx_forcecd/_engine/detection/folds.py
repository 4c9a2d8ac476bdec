"""Layouts from which some edges are hidden, each with the tree that those edges then judge."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from ..forces.majorize import Settling, first_round
from ..graph.csr import Graph
from ..graph.holdout import hold_out
from ..hierarchy.profile import Profile
from ..hierarchy.tree import MergeTree
from ..runtime import tuning
from ..runtime.arrays import Floats, Positions
from ..runtime.run import Run
from .coarsening import can_coarsen, settle_in_groups
from .options import LayoutOptions, layout_options
from .scale import Fold, is_borne_out, is_faint


class LaidOutFold(NamedTuple):
    """A fold with its layout, which took ``sweeps`` over all nodes and may be ``in_groups``."""

    fold: Fold
    positions: Positions
    sweeps: int
    in_groups: bool
    stopped: bool


def fold_count(graph: Graph, *, brief: bool = False) -> int:
    """Return how many folds a graph gets. In a large one, a single fold hides edges enough."""
    budget = tuning.BRIEF_FOLD_BUDGET if brief else tuning.FOLD_BUDGET
    return min(max(round(budget / graph.size), 1), tuning.MOST_FOLDS)


def default_folds(graph: Graph, run: Run) -> list[Fold]:
    """Return the folds of a graph with at least one edge, laid out node by node by the default."""
    each = lay_out_folds(graph, layout_options(), replace(run, listener=None), may_hurry=False)
    return [laid_out.fold for laid_out in each]


def lay_out_folds(
    graph: Graph,
    layout: LayoutOptions,
    run: Run,
    start: Floats | None = None,
    *,
    repeats: int = 1,
    may_hurry: bool = True,
) -> Iterator[LaidOutFold]:
    """Yield the folds, or fewer if the user says stop. The first shows the others the way."""
    last, brief = _Attempt(graph, layout, 0, run, start).find_way(may_hurry and can_coarsen(graph))
    yield last
    for index in range(1, repeats * fold_count(graph, brief=brief)):
        if last.stopped:
            return
        attempt = _Attempt(graph, layout, index, run, start)
        attempt.settling.advance(last.sweeps)
        last = attempt.in_groups() if last.in_groups else attempt.by_nodes()
        yield last


class _Attempt:
    """The layout of one fold, from its start."""

    def __init__(
        self, graph: Graph, layout: LayoutOptions, index: int, run: Run, start: Floats | None
    ) -> None:
        self._graph, self._run = graph, run.branch(index)
        shown, self._hidden = hold_out(graph, index, tuning.FOLDS, run.seed, run.pool)
        self._problem = layout.problem(shown, start)
        self.settling = Settling(self._problem, self._run)

    def find_way(self, may_hurry: bool) -> tuple[LaidOutFold, bool]:
        """Lay out in groups, or else node by node for as long as the communities are faint.

        Also tell whether the search can be brief: they showed at once, so few folds need follow.
        """
        graph, settling = self._graph, self.settling
        if may_hurry:
            settling.advance(tuning.ROUGH_SWEEPS)
            # While edges are long, groups would mix small communities that have yet to part.
            are_short = settling.edge_length < tuning.SHORT_EDGES
            if are_short and is_borne_out((laid_out := self.in_groups()).fold):
                return laid_out, True
        settling.advance(first_round(graph) - settling.sweeps)
        # On a small graph the first round is long enough.
        longest = min(tuning.LONGEST_LAYOUT, graph.n // 4)
        while is_faint((laid_out := self.by_nodes()).fold) and settling.extend(longest):
            may_hurry = False
        return laid_out, may_hurry and is_borne_out(laid_out.fold)

    def by_nodes(self) -> LaidOutFold:
        """Judge the layout as it stands."""
        positions = self.settling.positions
        tree = MergeTree.grow(self._problem.graph, positions, self._run.pool)
        return self._judged(tree, positions, in_groups=False)

    def in_groups(self) -> LaidOutFold:
        """Finish the layout on groups of nodes, and judge that."""
        quietly = replace(self._run, listener=None)
        tree, positions = settle_in_groups(self._problem, self.settling.positions, quietly)
        return self._judged(tree, positions, in_groups=True)

    def _judged(self, tree: MergeTree, positions: Positions, *, in_groups: bool) -> LaidOutFold:
        pool, settling = self._run.pool, self.settling
        fold = Fold.of(Profile.of(self._problem.graph, tree, pool), self._hidden, pool)
        return LaidOutFold(fold, positions, settling.sweeps, in_groups, settling.stopped)
