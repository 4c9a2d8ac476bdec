from ..arrays import Rows
from ..team_core import Team
from .repulsion_core import Repulsion

class BarnesHut(Repulsion):
    def __init__(
        self, rows: Rows, mass: Rows, force: Rows, dim: int, path: int, team: Team, angle: float
    ) -> None: ...
