from ..arrays import Floats, Ints
from ..team_core import Team

def tile(points: Floats, areas: Floats, parents: Ints, frames: Floats, team: Team) -> Floats: ...
