from ..arrays import Floats, Ints, Offsets, Rows
from ..team_core import Team

def stiffness(
    indptr: Offsets,
    indices: Ints,
    weights: Floats,
    rows: Rows,
    exponent: float,
    softening: float,
    team: Team,
) -> Floats: ...
