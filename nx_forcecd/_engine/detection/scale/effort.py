"""What a fold says about how much more work its graph needs."""

import numpy as np

from ...runtime import tuning
from .evidence import Fold, excess
from .vote import consensus, evidence, persistence


def is_faint(fold: Fold) -> bool:
    """Whether hidden edges bear out so little of the best cut that the layout may be unfinished."""
    return _falls_short(fold, tuning.FAINT)


def is_borne_out(fold: Fold) -> bool:
    """Whether hidden edges bear out so much of the best cut that few nodes can be in doubt."""
    return not _falls_short(fold, tuning.BORNE_OUT)


def is_clear(fold: Fold) -> bool:
    """Whether no second layout could tell more.

    That is so if the best cut is borne out and the votes are of one mind, and also if hidden edges
    find nothing at all in the cut that they choose.
    """
    profile = fold.profile
    votes = evidence(profile, [fold]) * persistence(profile)
    ratio = profile.coarseness / consensus(profile.coarseness, votes, tuning.AGREEMENT_POWER)
    jaccard = np.minimum(ratio, 1 / ratio)
    gain, error = excess([fold], profile.chance[[jaccard.argmax()]])
    if gain[0] <= tuning.DOUBT * error[0]:
        return True
    return is_borne_out(fold) and bool((votes * jaccard).sum() > tuning.UNANIMITY * votes.sum())


def _falls_short(fold: Fold, share: float) -> bool:
    profile = fold.profile
    cut = int(profile.cut_at(1.0))
    gain = fold.caught[cut] - fold.weight * profile.chance[cut]
    return bool(gain < share * fold.total * (profile.inside[cut] - profile.chance[cut]))
