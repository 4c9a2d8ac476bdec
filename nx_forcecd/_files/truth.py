"""Read known communities from a file of their own."""

from .dialect import Row, read_table, split_rows
from .errors import FileError, shown
from .graph_file import Hints
from .text import read_text
from .write_csv import as_text

_UNKNOWN = "-1"


def read_truth(path: str, names: list[str], notes: list[str]) -> list[str | None]:
    """Return a label for each name, None where there is none.

    Rows hold a node and its label. If the nodes are numbered, a lone label a row will do.
    """
    table = read_table(read_text(path, None, notes), Hints(), notes)
    rows = [row for row in split_rows(table.text, table.delimiter) if row.cells]
    if all(len(row.cells) == 1 for row in rows):
        rows = _numbered(rows, names)
    position = {as_text(name): i for i, name in enumerate(names)}
    position.update((name, i) for i, name in enumerate(names))
    labels: list[str | None] = [None] * len(names)
    seen, strangers = set(), []
    for row in rows:
        name, *rest = row.cells
        if name not in position:
            strangers.append(row)
            continue
        if len(rest) > 1:
            raise FileError("Expected two columns: a node and its community.", row.line)
        label = "".join(rest)
        if name in seen and (labels[position[name]] or label) != label:
            raise FileError(f"Node {shown(name)} is in a second community.", row.line)
        seen.add(name)
        labels[position[name]] = None if label in ("", _UNKNOWN) else label
    if not any(labels):
        raise FileError("No row has a node of the graph and then its community.")
    if strangers := [row for row in strangers if row is not rows[0]]:  # The first is a header.
        notes.append(
            f"Labelled nodes that are not in the graph: {len(strangers):,}, the first being "
            f"{shown(strangers[0].cells[0])} on line {strangers[0].line}."
        )
    return labels


def _numbered(rows: list[Row], names: list[str]) -> list[Row]:
    for first in (0, 1):
        if set(names) == set(map(str, range(first, first + len(rows)))):
            return [Row(row.line, [str(i), *row.cells]) for i, row in enumerate(rows, first)]
    raise FileError(
        f"It has {len(rows):,} labels and no nodes, which suits only a graph of that many nodes "
        "numbered from 0 or 1. Give two columns: a node and its community."
    )
