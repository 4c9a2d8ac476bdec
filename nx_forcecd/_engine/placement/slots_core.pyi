from ..arrays import Floats, Ints, Offsets
from ..graph import Graph
from ..team_core import Team

def improve(between: Graph, points: Floats, seated: Ints, bounds: Offsets, team: Team) -> None: ...
