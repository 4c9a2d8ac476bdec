from ..runtime.arrays import Floats, Ints, Offsets
from ..runtime.pool_core import ThreadPool

def contract(
    indptr: Offsets, indices: Ints, weights: Floats, labels: Ints, count: int, pool: ThreadPool
) -> tuple[Offsets, Ints, Floats, Floats]: ...
