from ..arrays import Rows
from ..team_core import Team

class Repulsion:
    def forces(
        self, exponent: float, softening: float, with_energy: bool
    ) -> tuple[float, float]: ...
    def resample(self, key: int, /) -> None: ...

class Landmarks(Repulsion):
    def __init__(
        self, rows: Rows, mass: Rows, force: Rows, dim: int, path: int, team: Team, count: int
    ) -> None: ...
