from ..arrays import Floats, Ints, Offsets, Rows
from ..team_core import Team

def weight_inside(
    indptr: Offsets, indices: Ints, weights: Floats, labels: Ints, team: Team
) -> Floats: ...

class Sampler:
    tallies: int
    def __init__(
        self,
        indptr: Offsets,
        indices: Ints,
        weights: Floats,
        strength: Floats,
        labels: Ints,
        contrast: Floats,
        price: Floats,
        keep_all: bool,
        seed: int,
        team: Team,
    ) -> None: ...
    def sweep(self, tallying: bool) -> int: ...
    def marginals(self) -> tuple[Ints, Rows]: ...
