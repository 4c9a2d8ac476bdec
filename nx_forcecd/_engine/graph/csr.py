"""The one graph type of the engine."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, Self

import numpy as np
from numpy.typing import ArrayLike

from ..runtime.arrays import Floats, Ints, Mask, Offsets, aligned
from ..runtime.pool_core import ThreadPool
from . import components_core, contraction_core, inside_core, subgraph_core
from . import csr_core as graph_core

if TYPE_CHECKING:
    from scipy.sparse import csr_array

# A merge tree numbers 2n clusters in 32 bits.
MAX_NODES = 1_000_000_000
# Forces are float32. Lighter edges would underflow, so they all count as this share of the largest.
_LIGHTEST = 2.0**-60
_MOST_ENMITY = 100.0


@dataclass(frozen=True, eq=False)
class Graph:
    """An undirected graph on nodes 0..n-1 as a symmetric CSR matrix. Nothing writes to it.

    Rows are sorted and hold no duplicate, zero or self-loop. ``weights`` and ``loops`` (self-loop
    weight per node) are multiples of ``unit``, so that no sum overflows. Equal weights take no
    memory: they are one broadcast 1.0, so kernels declare them ``const double[:]``.

    Two fields say what chance would do. ``lean`` is how much more each node sends than it receives,
    over its strength: from -1 to 1 in a directed graph, and -1 or 1 by side in a two-mode graph.
    ``foes`` is the graph of the negative edges, whose unit is counted in this graph's weights.
    """

    indptr: Offsets
    indices: Ints
    weights: Floats
    loops: Floats
    unit: float = 1.0
    lean: Floats | None = None
    foes: "Graph | None" = None

    @classmethod
    def from_edges(
        cls,
        n: int,
        sources: ArrayLike,
        targets: ArrayLike,
        weights: Floats | None = None,
        pool: ThreadPool | None = None,
    ) -> Self:
        """Build from edges with finite weights of 0 or more. Edges between one pair are summed."""
        check_size(n)
        ends = [np.ascontiguousarray(end, dtype=np.int32) for end in (sources, targets)]
        weights, unit = _normalised(weights, len(ends[0]))
        indptr, indices, summed, loops = graph_core.assemble(
            n, ends[0], ends[1], weights, pool or ThreadPool()
        )
        return cls(
            indptr, indices, equal_weights(len(indices)) if summed is None else summed, loops, unit
        )

    @classmethod
    def from_csr(
        cls, indptr: ArrayLike, indices: ArrayLike, weights: Floats | None, pool: ThreadPool
    ) -> Self:
        """Build from a square matrix A, with sorted rows and no duplicates.

        A symmetric matrix is taken as it is. Any other is read as directed edges, A + A.T.
        """
        # A result keeps its graph, so the arrays must not be the user's.
        offsets = np.array(indptr, dtype=np.int64)
        n = check_size(len(offsets) - 1)
        columns = np.array(indices, dtype=np.int32)
        scaled, unit = _normalised(weights, len(columns))
        symmetric, tidy = graph_core.inspect(offsets, columns, scaled, pool)
        if symmetric and tidy:
            return cls(offsets, columns, scaled, np.zeros(n), unit)
        rows = np.repeat(np.arange(n, dtype=np.int32), np.diff(offsets))
        if symmetric:
            upper = rows <= columns
            rows, columns = rows[upper], columns[upper]
            weights = None if weights is None else weights[upper]
        return cls.from_edges(n, rows, columns, weights, pool)

    @classmethod
    def restored(
        cls,
        indptr: Offsets,
        indices: Ints,
        weights: Floats | None,
        loops: Floats,
        unit: float,
        lean: Floats | None = None,
        foes: tuple[Any, ...] | None = None,
    ) -> Self:
        """Rebuild a graph from its :meth:`parts`, which may have come out of a pickle."""
        weights = equal_weights(len(indices)) if weights is None else aligned(weights)
        return cls(
            aligned(indptr),
            aligned(indices),
            weights,
            aligned(loops),
            unit,
            None if lean is None else aligned(lean),
            None if foes is None else cls.restored(*foes),
        )

    def parts(self) -> tuple[Any, ...]:
        """Return the fields as plain values and arrays, with None for equal weights."""
        weights = self.weights if self.weighted else None
        foes = None if self.foes is None else self.foes.parts()
        return self.indptr, self.indices, weights, self.loops, self.unit, self.lean, foes

    def __reduce__(self) -> tuple[Any, ...]:
        return self.restored, self.parts()

    @property
    def n(self) -> int:
        """The number of nodes."""
        return len(self.indptr) - 1

    @property
    def m(self) -> int:
        """The number of edges, without self-loops."""
        return len(self.indices) // 2

    @property
    def size(self) -> int:
        """The number of nodes and edges, by which work is measured."""
        return self.n + self.m

    @property
    def weighted(self) -> bool:
        """Whether ``weights`` is a real array and not one broadcast 1.0."""
        return self.m > 0 and self.weights.strides != (0,)

    @property
    def is_plain(self) -> bool:
        """Whether chance depends on the strengths alone."""
        return self.lean is None and self.foes is None

    @cached_property
    def degree(self) -> Offsets:
        """The number of neighbours of each node."""
        return self.indptr[1:] - self.indptr[:-1]

    @cached_property
    def strength(self) -> Floats:
        """The weight of each node's edges, without self-loops."""
        if not self.weighted:
            return self.degree.astype(np.float64)
        strength = np.zeros(self.n)
        linked = self.degree > 0
        strength[linked] = np.add.reduceat(self.weights, self.indptr[:-1][linked])
        return strength

    @property
    def ends(self) -> tuple[Floats, Floats]:
        """Twice the weight that each node sends, and that it receives: its strength, if no lean.

        Chance puts weight from one node to another in proportion to the product of the two.
        """
        if self.lean is None:
            return self.strength, self.strength
        return self.strength * (1 + self.lean), self.strength * (1 - self.lean)

    @property
    def enmity(self) -> float:
        """The weight of the negative edges over that of the others, within sane bounds."""
        if self.foes is None or self.m == 0:
            return 0.0
        ratio = self.foes.unit * float(self.foes.strength.sum()) / float(self.strength.sum())
        return min(ratio, _MOST_ENMITY)

    def edges(self) -> tuple[Ints, Ints, Floats]:
        """Return each edge once, as its lower ends, higher ends and weights."""
        rows = np.repeat(np.arange(self.n, dtype=np.int32), self.degree)
        upper = rows < self.indices
        return rows[upper], self.indices[upper], self.weights[upper]

    def components(self, within: Ints | None = None, pool: ThreadPool | None = None) -> Ints:
        """Number the connected components by their first node.

        With ``within``, a label per node, only edges between equal labels count.
        """
        return components_core.components(self.indptr, self.indices, within, pool or ThreadPool())

    def strength_inside(self, labels: Ints, pool: ThreadPool | None = None) -> Floats:
        """Return the weight of each node's edges to nodes of its own label."""
        edges = (self.indptr, self.indices, self.weights)
        return inside_core.strength_where(*edges, labels, True, pool or ThreadPool())

    def strength_outside(self, labels: Ints) -> Floats:
        """Return the weight of the other edges. A subtraction would lose the light ones."""
        edges = (self.indptr, self.indices, self.weights)
        return inside_core.strength_where(*edges, labels, False, ThreadPool())

    def quotient(self, labels: Ints, count: int, pool: ThreadPool | None = None) -> Self:
        """Return the graph of ``count`` groups of nodes. Inner edges become self-loops."""
        indptr, indices, weights, loops = contraction_core.contract(
            self.indptr, self.indices, self.weights, labels, count, pool or ThreadPool()
        )
        loops += np.bincount(labels, self.loops, minlength=count)
        return type(self)(indptr, indices, weights, loops, self.unit)

    def induced(self, nodes: Ints) -> Self:
        """Return the graph on some nodes, given in ascending order, without self-loops."""
        indptr, indices, weights = subgraph_core.keep_nodes(
            self.indptr, self.indices, self.weights, nodes
        )
        weights = equal_weights(len(indices)) if weights is None else weights
        lean = None if self.lean is None else self.lean[nodes]
        part = type(self)(indptr, indices, weights, np.zeros(len(nodes)), self.unit, lean)
        return part if self.foes is None else part.with_foes(self.foes.induced(nodes))

    def with_foes(self, foes: "Graph") -> Self:
        """Return the graph with these negative edges, which may be none."""
        return replace(self, foes=foes if foes.m else None)

    def is_inner(self, labels: Ints) -> Mask:
        """Tell for each entry of the matrix whether its two nodes have one label."""
        return subgraph_core.alike(self.indptr, self.indices, labels)

    def only(self, kept: Mask) -> Self:
        """Keep some entries of the matrix. The choice must be symmetric."""
        indptr, indices = subgraph_core.keep_entries(self.indptr, self.indices, kept.view(np.uint8))
        weights = self.weights[kept] if self.weighted else equal_weights(len(indices))
        return replace(self, indptr=indptr, indices=indices, weights=weights)

    def unweighted(self) -> Self:
        """Return the graph with every weight 1."""
        foes = None if self.foes is None else self.foes.unweighted()
        return replace(self, weights=equal_weights(len(self.indices)), unit=1.0, foes=foes)

    def rounded(self) -> Self:
        """Return the graph with weights of float32 precision, the largest being 1.

        A layout amplifies the last bit. Rounding hides the bits that depend on the user's unit
        and on the order in which parallel edges were summed.
        """
        largest = float(self.weights.max()) if self.weighted else 1.0
        if self.foes is not None:
            foes = self.foes.rounded()
            unit = np.float32(min(max(foes.unit / largest, _LIGHTEST), 1 / _LIGHTEST))
            rounded = replace(self, foes=None).rounded()
            return rounded.with_foes(replace(foes, unit=float(unit)))
        if not self.weighted:
            return self
        short = np.empty(len(self.weights), dtype=np.float32)
        with np.errstate(under="ignore"):
            np.divide(self.weights, largest, out=short)
        np.maximum(short, np.float32(_LIGHTEST), out=short)
        if short.min() == 1:
            weights = equal_weights(len(short))
        else:
            weights = self.weights if np.array_equal(short, self.weights) else short.astype(float)
        return replace(self, weights=weights, loops=np.zeros(self.n), unit=self.unit * largest)

    def to_scipy(self) -> "csr_array":
        """Return a copy of the matrix, without self-loops."""
        from scipy.sparse import csr_array

        parts = (self.weights, self.indices, self.indptr)
        return csr_array(parts, shape=(self.n, self.n), copy=True)


def check_size(n: int) -> int:
    """Refuse more nodes than the kernels can number."""
    if n > MAX_NODES:
        raise ValueError(f"The graph has {n:,} nodes. The limit is {MAX_NODES:,}.")
    return n


def equal_weights(count: int) -> Floats:
    """Return weights of 1 that take no memory."""
    return np.broadcast_to(1.0, count)


def _normalised(weights: Floats | None, count: int) -> tuple[Floats, float]:
    """Divide by the largest weight. No positive weight becomes zero."""
    if weights is None or count == 0:
        return equal_weights(count), 1.0
    unit = float(weights.max())
    if unit == 0:
        return np.zeros(count), 1.0
    if weights.strides == (0,) or weights.min() == unit:
        return equal_weights(count), unit
    with np.errstate(under="ignore"):
        scaled = weights / unit
    np.maximum(scaled, np.finfo(np.float64).tiny, out=scaled, where=weights > 0)
    return scaled, unit
