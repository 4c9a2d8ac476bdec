from ..arrays import Floats, Ints, Offsets
from ..team_core import Team

def adopt(indptr: Offsets, indices: Ints, weights: Floats, labels: Ints, team: Team) -> None: ...
