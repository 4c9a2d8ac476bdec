"""Give the larger components of a disconnected graph a search of their own.

Beside the gap between two components, any division inside one looks slight. One scale for the
whole graph would therefore tend to leave each component in one piece.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from .arrays import Ints, Rows
from .detection import Detection
from .graph import Graph
from .labels import by_size, count_of
from .options import Options
from .pieces import Pieces
from .run import Run
from .significance import compresses, is_significant
from .tempering import tempered

# An island's own layout takes at least this share of the radius of the whole.
_SMALLEST = 0.05

Search = Callable[[Graph, Options, Run], Detection]


def with_islands(
    found: Detection, pieces: Pieces, search: Search, options: Options, run: Run
) -> Detection:
    """Replace the communities and positions of each island where its own are significant."""
    quiet, labels, lineage = replace(run, listener=None), found.labels, found.lineage
    islands = pieces.islands()
    least_radius = _SMALLEST * _radius(found.rows) if len(islands) else 0.0
    for island in islands:
        nodes: Ints = np.flatnonzero(pieces.component == island).astype(np.int32)
        part = tempered(found.graph.induced(nodes))
        own = search(part, replace(options, layout=options.layout.within(nodes)), quiet)
        # Rewiring is slow, so only the few large islands get that second chance.
        is_sound = is_significant if pieces.large[island] else compresses
        if not is_sound(part, own.labels, quiet):
            continue
        labels = labels.copy()
        labels[nodes] = count_of(labels) + own.labels
        old, new = found.rows[nodes], own.rows - own.rows.mean(axis=0)
        shrink = max(_radius(old), least_radius) / (_radius(new) or 1.0)
        found.rows[nodes] = old.mean(axis=0) + new * np.float32(shrink)
        if pieces.large[island]:
            # An update would cut at the scale of the whole graph.
            lineage = None
    return (
        found if labels is found.labels else replace(found, labels=by_size(labels), lineage=lineage)
    )


def _radius(rows: Rows) -> float:
    return float(np.sqrt(rows.var(axis=0, dtype=np.float64).sum()))
