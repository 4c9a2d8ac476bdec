"""Read METIS: a line of counts, and then the neighbours of node 1, of node 2, and so on."""

import re

import numpy as np

from ..errors import FileError, line_at
from ..graph_file import GraphFile, Hints
from ..kinds import once_if_symmetric
from ..text import count_lines

_COUNTS = re.compile(
    r"(?:\s*+%.*+)*+\s*+(\d{1,18})[ \t]+(\d{1,18})"
    r"(?:[ \t]+([01]{1,3})(?:[ \t]+(\d{1,4}))?)?[ \t]*\n"
)


def as_metis(text: str, hints: Hints, notes: list[str]) -> GraphFile | None:
    """Return the graph if the counts fit and every edge is listed at both ends."""
    counts = _COUNTS.match(text)
    if counts is None or not 0 <= count_lines(text, counts.end()) - int(counts[1]) < 100:
        return None
    try:
        file = read_metis(text, hints, notes)
    except FileError:
        return None
    if len(file.sources) < 2:
        return None
    notes.append("The file was read as METIS, a line of neighbours per node (--format edges).")
    return file


def read_metis(text: str, hints: Hints, notes: list[str]) -> GraphFile:
    """Read the edges and their weights. Nodes are named by their numbers, from 1."""
    counts = _COUNTS.match(text)
    if counts is None:
        raise FileError("Expected the numbers of nodes and edges, as METIS has them.", 1)
    n, m, first = int(counts[1]), int(counts[2]), line_at(text, counts.start(1))
    has_size, has_mass, has_weights = map(int, (counts[3] or "").zfill(3))
    skipped = has_size + has_mass * int(counts[4] or 1)
    numbered = enumerate(text[counts.end() :].split("\n"), first + 1)
    lines = [(number, line) for number, line in numbered if not line.startswith("%")]
    if len(lines) < n or any(line.strip() for _, line in lines[n:]):
        raise FileError(f"It declares {n:,} nodes, and needs as many lines below.", first)
    rows = [_row(line.split()[skipped:], 1 + has_weights, n, number) for number, line in lines[:n]]
    entries = np.concatenate([np.empty((0, 1 + has_weights), dtype=np.int64), *rows])
    sources = np.repeat(np.arange(n, dtype=np.int32), list(map(len, rows)))
    weights = entries[:, 1].astype(np.float64) if has_weights and not hints.unweighted else None
    names = list(map(str, range(1, n + 1)))
    file = once_if_symmetric(GraphFile(names, sources, entries[:, 0].astype(np.int32) - 1, weights))
    if file.mutual is None or len(file.sources) != m:
        raise FileError(f"It declares {m:,} edges, and must list each at both its ends.", first)
    return file


def _row(fields: list[str], width: int, n: int, line: int) -> np.ndarray:
    if len(fields) % width == 0 and re.fullmatch(r"(?:[0-9]{1,18} )*+", " ".join([*fields, ""])):
        row = np.array(fields, dtype=np.int64).reshape(-1, width)
        if ((row[:, 0] >= 1) & (row[:, 0] <= n)).all():
            return row
    weighted = ", each with a weight" if width == 2 else ""
    raise FileError(f"Expected neighbours from 1 to {n}{weighted}.", line)
