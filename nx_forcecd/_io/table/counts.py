"""A first row that gives the numbers of nodes and edges, as in ``6 7`` or ``6 6 7``."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..errors import FileError, shown
from ..graph_file import GraphFile, check_declared
from ..text import count_lines
from .rows import Row, Table, count_rows, usual_width

_FEWEST_COUNTED = 20  # In shorter lists, a name often equals a count by chance.


class Counts(NamedTuple):
    """``is_like_edge`` tells that the row is as wide as those below."""

    row: Row
    sizes: list[int]  # Of the nodes, or of each side.
    edges: int
    is_like_edge: bool


def possible_counts(table: Table, body: list[Row]) -> Counts | None:
    """Return the first row if one of its numbers is that of the rows below, or half of it."""
    first, *rest = body
    if not (len(rest) > 1 and 2 <= len(first.cells) <= 3):
        return None
    if not all(cell.isdecimal() and len(cell) < 19 for cell in first.cells):
        return None
    numbers = list(map(int, first.cells))
    lines = count_lines(table.text)
    if not any(lines // 8 <= number <= lines for number in numbers):
        return None
    below = count_rows(table.text, rest[0].line)
    is_like_edge = len(numbers) == usual_width(rest)
    readings = [(numbers[-1], numbers[:-1]), (numbers[1], numbers[:1]), (numbers[0], numbers[1:])]
    if is_like_edge and below < _FEWEST_COUNTED:  # Only the usual forms stand out from chance.
        readings = readings[:1] if len(set(numbers[:-1])) == 1 and below > 2 else []
    for edges, sizes in readings:
        if below in (edges, 2 * edges):  # Some list each edge both ways.
            return Counts(first, sizes, edges, is_like_edge)
    return None


def with_counts(
    file: GraphFile, counts: Counts, notes: list[str], *, is_two_mode: bool
) -> GraphFile | None:
    """Check the graph below the row against it. Return None if the row is an edge after all."""
    row, n = counts.row, max(counts.sizes)
    ids = [int(name) for name in file.names if name.isdecimal() and len(name) < 19]
    is_numbered = len(ids) == len(file.names) and max(ids) <= n
    is_square = len(set(counts.sizes)) == 1
    if len(file.names) > n * (1 if is_square else 2):
        return None
    if counts.is_like_edge:
        is_exact = len(file.names) == n and (is_numbered or counts.edges > 4 or not ids)
        if not (is_exact or (is_numbered and n < 2 * len(file.names))):
            return None
        if _could_be_edge(file, counts):
            raise FileError(
                f"{shown(' '.join(row.cells))} could be an edge, or count the nodes and edges. "
                f"Settle it with --no-header or --skip {row.line}.",
                row.line,
            )
    notes.append(
        f"Line {row.line} ({shown(' '.join(row.cells))}) was read as the numbers of nodes and "
        "edges (--no-header)."
    )
    if not (is_square or is_two_mode):
        notes.append("If it counts the nodes of two sides, add --bipartite.")
    if not (is_numbered and is_square) or is_two_mode:
        return file
    check_declared(n, row.line)
    start = min(min(ids), 1)
    unlinked = sorted(set(range(start, start + n)).difference(ids))
    is_complete = len(file.names) + len(unlinked) == n
    return replace(file, names=[*file.names, *map(str, unlinked)]) if is_complete else file


def note_possible_counts(file: GraphFile, first: Row, notes: list[str]) -> None:
    """Point out a first edge of which only one number fits as a count."""
    below = len(file.sources) - 1
    if below < _FEWEST_COUNTED or not all(map(str.isdecimal, first.cells)):
        return
    is_stray = not np.any(file.sources == 1) and np.count_nonzero(file.targets == 1) == 1
    node_counts = (str(len(file.names) - own) for own in (1, 2))
    if str(below) in first.cells or (is_stray and first.cells[0] in node_counts):
        notes.append(
            f"Line {first.line} ({shown(' '.join(first.cells))}) was read as an edge. If it counts "
            f"the nodes and edges, add --skip {first.line}."
        )


def _could_be_edge(file: GraphFile, counts: Counts) -> bool:
    first, second = counts.row.cells[:2]
    if len(set(counts.sizes)) > 1:
        return True
    if first == second and len(counts.row.cells) == 3:
        return False  # A self-loop whose weight is the number of edges is too much of a chance.
    linked = (first in file.names) + (second in file.names)
    return linked == 2 or (str(counts.edges) in file.names and len(file.names) < max(counts.sizes))
