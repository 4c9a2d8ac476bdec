"""The nested partitions that a merge tree supports."""

import numpy as np

from ..arrays import Ints
from ..graph import Graph
from ..labels import by_size
from ..team_core import Team
from .planted import effective_edges, surprise
from .profile import Profile
from .tree import MergeTree

# Neighbouring levels differ by at least this much entropy: each community splits 1.5 ways.
_LEAST_STEP = np.log(1.5)


def find_levels(graph: Graph, tree: MergeTree, labels: Ints, team: Team) -> list[Ints]:
    """Return ``labels`` among the finer and coarser cuts that pay their way, finest first.

    ``tree`` was grown within ``labels``. A cut between two levels is a level too if a rate of
    edges of its own gains more likelihood than it takes to say who belongs where.
    """
    if graph.m == 0:
        return [labels]
    profile = Profile.of(graph, tree, team)
    given = int(np.count_nonzero(profile.count >= graph.n - tree.inner)) - 1
    edges, last = effective_edges(graph), len(profile.count) - 1

    def between(fine: int, coarse: int) -> list[Ints]:
        if coarse - fine < 2:
            return []
        span = slice(fine, coarse + 1)
        inside, chance, entropy = profile.inside[span], profile.chance[span], profile.entropy[span]
        fit = surprise(inside - inside[0], chance - chance[0])
        fit += surprise(inside[-1] - inside, chance[-1] - chance)
        gain = edges * (fit - fit[0]) - profile.count[fine] * (entropy - entropy[-1])
        distinct = np.minimum(entropy[0] - entropy, entropy - entropy[-1]) >= _LEAST_STEP
        gain = np.where(distinct, gain - np.log(max(edges, 2)), 0)
        if gain.max() <= 0:
            return []
        cut = fine + int(gain.argmax())
        return [*between(fine, cut), by_size(profile.labels(cut)), *between(cut, coarse)]

    # Communities that join separate components leave nothing coarser to find along the edges.
    spanning = labels.max() + 1 < graph.n - tree.inner
    return [*between(0, given), labels, *([] if spanning else between(given, last))]
