from ..arrays import Floats, Ints, Offsets
from ..team_core import Team

def move_nodes(
    indptr: Offsets,
    indices: Ints,
    weights: Floats,
    strength: Floats,
    labels: Ints,
    price: float,
    keep_all: bool,
    team: Team,
) -> int: ...
def weight_inside(indptr: Offsets, indices: Ints, weights: Floats, labels: Ints) -> float: ...
def adopt(indptr: Offsets, indices: Ints, weights: Floats, labels: Ints, team: Team) -> None: ...
