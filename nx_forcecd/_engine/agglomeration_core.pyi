from .arrays import Floats, Ints, Offsets
from .team_core import Team

class Clusters:
    count: int
    def __init__(
        self,
        indptr: Offsets,
        indices: Ints,
        weights: Floats,
        sent: Floats,
        received: Floats,
        labels: Ints,
        price: float,
        team: Team,
    ) -> None: ...
    def merge(
        self, within: Ints, fewest: int, forced: bool, plain: bool, noise: Floats | float
    ) -> None: ...
    def refine(self, fewest: int, most: int) -> None: ...
