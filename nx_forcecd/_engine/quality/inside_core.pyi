from ..arrays import Floats, Ints, Offsets

def strength_inside(
    indptr: Offsets, indices: Ints, weights: Floats, labels: Ints
) -> tuple[Floats, Floats]: ...
