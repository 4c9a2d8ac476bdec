from ..arrays import Floats, Ints, Mask
from ..team_core import Team

class Crowd:
    def __init__(
        self,
        points: Floats,
        radii: Floats,
        team: Team,
        groups: Ints | None = None,
        pinned: Mask | None = None,
    ) -> None: ...
    def push_apart(self) -> None: ...
    def tightness(self) -> float: ...
    def repulsion(self) -> Floats: ...
