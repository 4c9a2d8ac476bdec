"""Read the ``pos`` and ``fixed`` arguments of a layout."""

from typing import Any

import numpy as np

from .._engine.arrays import Floats, Mask
from .host_graph import HostGraph
from .partitions import is_group

_LARGEST = 1e300


def read_start(
    host: HostGraph, pos: Any, fixed: Any, dim: int
) -> tuple[Floats | None, Mask | None]:
    """Return a row per node, NaN where there is no start, and which nodes stay. None is none."""
    start = None if pos is None else _read_positions(host, pos, dim)
    if fixed is None:
        return start, None
    if not is_group(fixed):
        raise TypeError(f"fixed must be a collection of nodes, not {fixed!r}.")
    pinned = np.zeros(host.graph.n, dtype=bool)
    pinned[host.rows_of(fixed, "fixed")] = True
    adrift = pinned if start is None else pinned & np.isnan(start[:, 0])
    if adrift.any():
        raise ValueError(f"Node {host.node_at(int(adrift.argmax()))!r} is fixed but has no start.")
    return start, pinned if pinned.any() else None


def _read_positions(host: HostGraph, pos: Any, dim: int) -> Floats | None:
    if hasattr(pos, "keys"):
        # As in NetworkX, the positions of a whole graph can start the layout of a subgraph.
        nodes = list(filter(host.row_of.__contains__, pos.keys()))
        if len(pos) and host.graph.n and not nodes:
            host.rows_of(pos.keys(), "pos")
        values = list(map(pos.__getitem__, nodes))
    elif is_group(pos):
        nodes, values = list(host.nodes), list(pos)
        if len(values) != len(nodes):
            raise ValueError(f"There are {len(values)} start positions for {len(nodes)} nodes.")
    else:
        raise TypeError(f"pos must map nodes to positions, or list one per node, not {pos!r}.")
    if not nodes:
        return None
    table = _as_table(values, dim)
    if table is None:
        node, value = next(
            p for p in zip(nodes, values, strict=True) if _as_table(p[1:], dim) is None
        )
        raise ValueError(f"Node {node!r} starts at {value!r}. Give {dim} finite numbers.")
    start = np.full((host.graph.n, dim), np.nan)
    start[host.rows_of(nodes, "pos")] = table
    return start


def _as_table(values: Any, dim: int) -> Floats | None:
    try:
        table = np.array(values, dtype=np.float64)
    except (TypeError, ValueError, OverflowError):
        return None
    return table if table.shape[1:] == (dim,) and (np.abs(table) <= _LARGEST).all() else None
