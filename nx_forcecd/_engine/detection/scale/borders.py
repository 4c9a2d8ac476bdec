"""Whether the borders between communities are natural, or could as well run elsewhere.

A grid, a tree and the nearest neighbours of a cloud of points are easy to cut anywhere. Their
communities are significant, and still say nothing about where groups end.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...blockmodel.limits import KEEP_ALL
from ...blockmodel.moves import move_nodes
from ...blockmodel.planted import BlockCounts
from ...forces.majorize import HIGH_DIM, Settling, first_round
from ...forces.models import MODELS
from ...forces.problem import Problem
from ...graph.csr import Graph
from ...graph.labels import by_size, count_of
from ...hierarchy.profile import Profile
from ...hierarchy.tree import MergeTree
from ...runtime import tuning
from ...runtime.arrays import Floats, Ints, Mask
from ...runtime.run import Run
from .evidence import Fold
from .shares import shares_by_part
from .significance import compresses, predicts


def keep_sound_divisions(
    graph: Graph, labels: Ints, folds: Sequence[Fold], tries: int, run: Run
) -> Ints:
    """Make each component whole again unless its division is significant and its borders hold."""
    components = graph.components(pool=run.pool)
    sound = compresses(graph, labels, components, run.pool)
    if len(sound) == 1:
        sound |= predicts(graph, labels, folds, run.pool)
    if sound.any():
        labels = by_size(np.where(sound[components], labels, count_of(labels) + components))
        sound &= _challenge(graph, labels, components, tries, run)[0]
    return by_size(np.where(sound[components], labels, count_of(labels) + components))


def has_natural_borders(graph: Graph, labels: Ints, tries: int, run: Run) -> bool:
    """Whether the borders hold, or else give way only to much worse ones, as faint ones do."""
    hold, rivalled = _challenge(graph, labels, np.zeros_like(labels), tries, run)
    return bool(hold[0] or not rivalled[0])


def _challenge(graph: Graph, labels: Ints, parts: Ints, tries: int, run: Run) -> tuple[Mask, Mask]:
    """Lay the graph out anew with more weight on the edges between communities.

    Tell for each of the ``parts`` whether the borders come back, and whether the new ones are
    nearly as good. The ``tries`` end early once more could hardly change that.
    """
    inside, chance = shares_by_part(graph, labels, parts, run.pool)
    inner = graph.is_inner(labels)
    # Lightening the others keeps the largest weight at 1 or less.
    strained = replace(graph, weights=graph.weights / np.where(inner, tuning.BORDER_STRAIN, 1))
    coarseness = float(BlockCounts.of(graph, labels, run.pool).chance.sum())
    totals, best = np.zeros((3, len(inside))), inside - chance
    for done in range(1, tries + 1):
        rival = _rival(strained, coarseness, replace(run.branch(done - 1), listener=None))
        rival_inside, rival_chance = shares_by_part(graph, rival, parts, run.pool)
        both = _share(graph, graph.only(inner & graph.is_inner(rival)), parts)
        totals += (
            _kappa(inside, rival_inside, both),
            np.minimum(_staying(labels, rival, parts), _staying(rival, labels, parts)),
            rival_inside - rival_chance,
        )
        kinship, staying, modularity = totals / done
        # A border may run through a hub, all of whose edges then change sides with it.
        hold = np.maximum(kinship - tuning.RIVAL_KINSHIP, staying - tuning.STAYING_SHARE)
        rivalled = modularity - tuning.RIVAL_MODULARITY * best
        luck = tuning.LUCK_OF_A_RIVAL / done**0.5
        if ((hold > luck) | ((hold < -luck) & (3 * np.abs(rivalled) > luck * best))).all():
            break
    return hold > 0, rivalled > 0


def _rival(graph: Graph, chance: float, run: Run) -> Ints:
    """Return communities of about the given ``chance`` share, from a new layout."""
    settling = Settling(Problem(graph, MODELS["ell"], graph.strength, HIGH_DIM), run)
    settling.advance(first_round(graph))
    profile = Profile.of(graph, MergeTree.grow(graph, settling.positions, run.pool), run.pool)
    return move_nodes(graph, profile.labels(profile.cut_like(chance)), run, limits=KEEP_ALL)


def _staying(labels: Ints, other: Ints, parts: Ints) -> Floats:
    """Return each part's share of nodes that the ``other`` labels leave with most of their own."""
    pairs, first, shared = np.unique(
        labels.astype(np.int64) * len(labels) + other, return_index=True, return_counts=True
    )
    most, home = np.zeros((2, count_of(labels)), dtype=np.int64)
    np.maximum.at(most, pairs // len(labels), shared)
    home[labels[first]] = parts[first]
    return np.bincount(home, most) / np.bincount(parts)


def _share(graph: Graph, some: Graph, parts: Ints) -> Floats:
    weight = np.maximum(np.bincount(parts, graph.strength), 1e-100)
    return np.bincount(parts, some.strength) / weight


def _kappa(first: Floats, second: Floats, both: Floats) -> Floats:
    """Return Cohen's kappa of two choices of inner edges. It is 1 where neither cuts an edge."""
    by_chance = first + second - 2 * first * second
    return 1 - (first + second - 2 * both) / np.maximum(by_chance, 1e-9)
