from ..runtime.arrays import Floats, Ints, Offsets
from ..runtime.pool_core import ThreadPool

class Clusters:
    count: int
    gained: float
    def __init__(
        self,
        indptr: Offsets,
        indices: Ints,
        weights: Floats,
        sent: Floats,
        received: Floats,
        labels: Ints,
        price: float,
        pool: ThreadPool,
    ) -> None: ...
    def merge(
        self, within: Ints, fewest: int, forced: bool, plain: bool, noise: Floats | float
    ) -> None: ...
    def refine(self, fewest: int, most: int) -> None: ...
