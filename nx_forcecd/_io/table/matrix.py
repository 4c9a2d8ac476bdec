"""Read a matrix that is written out in full. A square has one mode, and a rectangle two."""

from dataclasses import replace

import numpy as np

from ..._engine.runtime.arrays import Floats, Ints
from ..errors import FileError, shown
from ..graph_file import GraphFile, Hints
from ..kinds import once_if_symmetric, two_sides
from ..numerals import WeightReader, is_numeral
from ..spelling import canonical
from .matrix_layout import AN_EDGE, NO_EDGE, Layout, as_r_would, layout_of
from .rows import SPACE, Table, each_row


def read_matrix(table: Table, hints: Hints, notes: list[str]) -> GraphFile:
    """Read the entries. Without labels, nodes are numbered from 1."""
    layout = layout_of(table, hints)
    if not layout.body:
        raise FileError("There are no rows.")
    labels, width, rows, columns, weights = _entries(table, layout, hints, notes)
    titles = layout.titles or list(map(str, range(1, width + 1)))
    for kind, names in (("rows", labels), ("columns", titles)):
        if len(set(names)) < len(names) or "" in names:
            twice = next(name for name in names if names.count(name) > 1 or not name)
            raise FileError(f"The {kind} need distinct labels, and {shown(twice)} is not one.")
    file = GraphFile(labels, rows, columns, weights)
    if len(labels) == width and not hints.bipartite:
        if not (layout.titles and layout.has_labels):
            return once_if_symmetric(replace(file, names=layout.titles or labels))
        if (order := _matched(titles, labels)) is not None:
            return once_if_symmetric(replace(file, targets=order[columns]))
        if (square := once_if_symmetric(file)).mutual is not None:
            notes.append(
                "The labels of rows and columns differ, but the matrix is symmetric, so "
                "they were taken for the same nodes (--bipartite)."
            )
            return replace(square, names=titles if all(map(is_numeral, labels)) else labels)
    elif layout.titles and layout.has_labels and not hints.bipartite:
        _check_two_modes(labels, titles)
    names, sides = two_sides(labels, titles, notes)
    return GraphFile(names, rows, columns + len(labels), weights, sides=sides)


def _check_two_modes(labels: list[str], titles: list[str]) -> None:
    """Refuse a square matrix that has lost a row or a column."""
    if not all(map(is_numeral, titles)) and 2 * len({*labels} & {*titles}) > len(titles):
        raise FileError(
            f"Rows and columns share their labels, but there are {len(labels):,} rows and "
            f"{len(titles):,} columns. Make it square, or add --bipartite."
        )


def _matched(titles: list[str], labels: list[str]) -> Ints | None:
    """Return the row of each column's node, if they are the same nodes."""
    for spelled in (str, canonical, as_r_would):
        row_of = {spelled(label): row for row, label in enumerate(labels)}
        if len(row_of) == len(labels) and row_of.keys() == set(map(spelled, titles)):
            return np.array([row_of[spelled(title)] for title in titles], dtype=np.int32)
    return None


def _entries(
    table: Table, layout: Layout, hints: Hints, notes: list[str]
) -> tuple[list[str], int, Ints, Ints, Floats | None]:
    """Return the rows' labels, the width, and the row, column and weight of all but the zeros."""
    labels: list[str] = []
    lines, places, texts, widths = [], [], [], []
    for row in each_row(table, layout.body[0].line):
        labels.append(row.cells[0] if layout.has_labels else str(len(labels) + 1))
        cells = row.cells[layout.has_labels :]
        filled = [column for column, cell in enumerate(cells) if cell not in NO_EDGE]
        texts += ["1" if cells[column] in AN_EDGE else cells[column] for column in filled]
        places.append(np.array(filled, dtype=np.int32))
        lines.append(row.line)
        widths.append(len(cells))
    width = max(widths) if layout.titles is None else len(layout.titles)
    # Between spaces no cell can be empty, so a short row has lost one, unless all are a triangle.
    is_triangle = set(np.diff(widths).tolist()) == {1}
    for line, own in zip(lines, widths, strict=True):
        if own > width or (own < width and table.delimiter == SPACE and not is_triangle):
            raise FileError(f"The row has {own:,} entries, and the matrix {width:,} columns.", line)
    rows = np.repeat(np.arange(len(labels), dtype=np.int32), list(map(len, places)))
    usual_mark = None if table.delimiter == ";" else "."
    reader = WeightReader(hints.decimal, usual_mark, signed=bool(hints.signed or hints.unweighted))
    reader.add(texts, lambda entry: lines[rows[entry]])
    weights = reader.weights(notes)
    kept = weights != 0
    columns = np.concatenate(places)[kept]
    return labels, width, rows[kept], columns, None if hints.unweighted else weights[kept]
