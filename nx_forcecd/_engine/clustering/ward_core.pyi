from ..arrays import Ints, Offsets, Rows
from ..team_core import Team

def ward_tree(
    indptr: Offsets, indices: Ints, rows: Rows, sizes: Rows, within: Ints | None, team: Team
) -> tuple[Ints, Rows, int]: ...
