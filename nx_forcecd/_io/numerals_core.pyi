import numpy as np
from numpy.typing import NDArray

from .._engine.runtime.arrays import Floats

def short_decimals(cells: NDArray[np.bytes_]) -> Floats: ...
