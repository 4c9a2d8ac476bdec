from ..arrays import Floats, Ints
from ..team_core import Team

def edge_sum(
    points: Floats, sources: Ints, targets: Ints, weights: Floats, power: float, team: Team
) -> float: ...
def pair_sum(points: Floats, weights: Floats, power: float, team: Team) -> float: ...
