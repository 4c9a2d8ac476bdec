from .arrays import Floats, Ints, Offsets
from .team_core import Team

def strength_where(
    indptr: Offsets, indices: Ints, weights: Floats, labels: Ints, same: bool, team: Team
) -> Floats: ...
