from ..arrays import Floats
from ..graph import Graph
from ..team_core import Team

class Springs:
    def __init__(self, graph: Graph, team: Team) -> None: ...
    def pull(self, points: Floats, radii: Floats) -> tuple[Floats, Floats]: ...
