from .arrays import Ints, Offsets
from .team_core import Team

def components(indptr: Offsets, indices: Ints, within: Ints | None, team: Team) -> Ints: ...
