from .arrays import Floats, Ints
from .graph import Graph
from .team_core import Team

def changed_weight(old: Graph, new: Graph, old_row: Ints, unit: float, team: Team) -> Floats: ...
