"""The rules that judge a partition: which cut to take, which levels to list, what is significant.

The rest of the product imports these names and nothing below them.
"""

from .borders import has_natural_borders, keep_sound_divisions
from .effort import is_borne_out, is_clear, is_faint
from .evidence import Fold
from .levels import find_levels
from .significance import compresses, is_significant, predicts
from .vote import choose_cut

__all__ = [
    "Fold",
    "choose_cut",
    "compresses",
    "find_levels",
    "has_natural_borders",
    "is_borne_out",
    "is_clear",
    "is_faint",
    "is_significant",
    "keep_sound_divisions",
    "predicts",
]
