"""Choose the scale of the communities from the cuts of a merge tree."""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats
from .planted import Rates, fit_per_edge
from .profile import Profile

TUNE=dict(cost=.4,refit=0)
# A label costs its entropy only if it is certain. Near the limit of detection, most is refunded.
LABEL_COST = 0.3
# A cut persists if it hardly changes while the resolution grows by a factor of e.
_PERSISTENT = 1.0
# How far, in nats per edge, the edges between communities may be from having one rate.
_MOST_MISFIT = 0.3
# Where no scale stands out, the steadiest cut in this range of resolutions is taken.
_CONVENTIONAL = np.geomspace(0.3, 1.0, 9)


class Choice(NamedTuple):
    """A cut of a profile, and whether its communities are faint enough to be in pieces."""

    cut: int
    faint: bool = False


def scores(profile: Profile, edges: float) -> Floats:
    """Return each cut's log-likelihood on ``edges`` equal edges, less the cost of its labels."""
    fit = fit_per_edge(profile.inside, profile.chance)
    return edges * fit - TUNE['cost'] * profile.tree.n * profile.entropy


def choose_cut(profile: Profile, edges: float) -> Choice:
    """Return the likeliest cut if the graph singles it out, and otherwise a coarse, steady one.

    The likelihood assumes that communities are equally far from each other. Graphs with structure
    at every scale, such as citation graphs and meshes, break that, and it then splits them finely.
    """
    last = len(profile.count) - 1
    # Two sides with no more edges inside than chance gives are not communities.
    usable = (profile.inside > profile.chance + 1e-9) & (profile.count < profile.tree.n)
    if not usable.any():
        return Choice(last)
    score = np.where(usable, scores(profile, edges), -np.inf)
    best = int(score.argmax())

    rivals = np.flatnonzero(score[: best + 1] >= score[best] - 0.2 * abs(score[best]))
    persistent = rivals[profile.persistence(rivals, 0.1) >= _PERSISTENT]
    if len(persistent):
        return Choice(int(persistent[score[persistent].argmax()]))
    if _misfit(profile, best) <= _MOST_MISFIT:
        return Choice(best, faint=True)
    coarse = np.maximum(profile.cut_at(_CONVENTIONAL), best)
    coarse = coarse[usable[coarse]]
    return Choice(int(coarse[profile.persistence(coarse, 0.2).argmax()]) if len(coarse) else best)


def _misfit(profile: Profile, cut: int) -> float:
    """Return what an edge between communities would gain if every merge had a rate of its own."""
    weight = np.diff(profile.inside[cut:])
    between = weight.sum()
    if between < 1e-12:
        return 0.0
    mean_rate = between / (1 - profile.chance[cut])
    return float((weight * np.log(profile.resolution[cut + 1 :] / mean_rate)).sum() / between)
