from ..runtime.arrays import Floats, Ints, Offsets
from ..runtime.pool_core import ThreadPool

def assemble(
    n: int, sources: Ints, targets: Ints, weights: Floats, pool: ThreadPool
) -> tuple[Offsets, Ints, Floats | None, Floats]: ...
def inspect(
    indptr: Offsets, indices: Ints, weights: Floats, pool: ThreadPool
) -> tuple[bool, bool]: ...
