from ..arrays import Floats, Ints, Mask
from ..team_core import Team

def dbscan(points: Floats, is_core: Mask, epsilon: float, team: Team) -> Ints: ...
