from ..arrays import Floats, Ints, Offsets, Rows
from ..team_core import Team

class Sampler:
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
    def sweep(self, tallying: bool) -> bool: ...
    def marginals(self) -> tuple[Ints, Rows]: ...
