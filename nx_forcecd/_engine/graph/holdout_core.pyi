from ..runtime.arrays import Ints, Mask, Offsets
from ..runtime.pool_core import ThreadPool

def deal(
    indptr: Offsets, indices: Ints, key: int, hands: int, hand: int, pool: ThreadPool
) -> Mask: ...
def part(
    indptr: Offsets, indices: Ints, marked: Mask, pool: ThreadPool
) -> tuple[tuple[Offsets, Ints], tuple[Offsets, Ints]]: ...
