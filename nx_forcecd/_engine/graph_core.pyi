from .arrays import Floats, Ints, Offsets
from .team_core import Team

def assemble(
    n: int, sources: Ints, targets: Ints, weights: Floats, team: Team
) -> tuple[Offsets, Ints, Floats | None, Floats]: ...
def inspect(indptr: Offsets, indices: Ints, weights: Floats, team: Team) -> tuple[bool, bool]: ...
def contract(
    indptr: Offsets, indices: Ints, weights: Floats, labels: Ints, count: int, team: Team
) -> tuple[Offsets, Ints, Floats, Floats]: ...
