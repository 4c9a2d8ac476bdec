from .arrays import Ints
from .team_core import Team

def rewire(sources: Ints, targets: Ints, tries: int, seed: int, team: Team) -> None: ...
