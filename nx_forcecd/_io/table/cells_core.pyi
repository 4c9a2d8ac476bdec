from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

def split_cells(
    text: bytes, delimiter: int, wanted: Sequence[int], width: int, longest: int
) -> NDArray[np.bytes_] | None: ...
