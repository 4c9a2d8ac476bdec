import numpy as np
from numpy.typing import NDArray

from ..arrays import Floats, Ints, Offsets, Rows
from ..team_core import Team

def vector_paths() -> list[str]: ...

class Attraction:
    radius: float
    def __init__(
        self,
        indptr: Offsets,
        indices: Ints,
        weights: Floats,
        rows: Rows,
        share: Rows,
        path: int,
        team: Team,
    ) -> None: ...
    def forces(self, exponent: float, softening: float, out: Rows) -> tuple[float, float]: ...
    def stiffnesses(self) -> Rows: ...
    def locate(self) -> None: ...
    def sweep(
        self,
        exponent: float,
        softening: float,
        push: Rows,
        balance: float,
        gravity: float,
        relaxation: float,
        pinned: NDArray[np.uint8],
    ) -> float: ...
