from ..arrays import Ints, Offsets, Rows
from ..team_core import Team

def repel_strangers(
    indptr: Offsets,
    indices: Ints,
    rows: Rows,
    dim: int,
    sources: Offsets,
    mass: float,
    softening: float,
    force: Rows,
    team: Team,
    portable: bool = False,
) -> None: ...
