from .arrays import Ints, Offsets
from .team_core import Team

def count_cycles(
    indptr: Offsets, indices: Ints, team: Team
) -> tuple[Offsets, Offsets, Offsets, Offsets]: ...
