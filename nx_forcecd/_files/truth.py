"""Read known communities, from a file of their own or from a node attribute."""

from collections.abc import Iterable

from .dialect import read_table
from .errors import FileError, shown
from .graph_file import Hints
from .numerals import is_numeral
from .rows import Row, split_rows
from .spelling import canonical
from .text import read_text
from .write_csv import as_text

_UNKNOWN = ("", "-1", "-1.0")


def known_labels(values: Iterable[str | None]) -> list[str | None]:
    """Return the labels, with None for each way of writing that one is unknown."""
    return [None if value in _UNKNOWN else value for value in values]


def read_truth(path: str, names: list[str], hints: Hints, notes: list[str]) -> list[str | None]:
    """Return a label for each name, None where there is none.

    Rows hold a node and its label. If the nodes are numbered, a lone label a row will do. Of the
    graph's ``hints``, those count that follow from its names: the encoding, and what is a comment.
    """
    text = read_text(path, hints.encoding, notes)
    table = read_table(text, Hints(comments=hints.comments), notes)
    rows = [row for row in split_rows(table.text, table.delimiter) if row.cells]
    if all(len(row.cells) == 1 for row in rows):
        rows = _numbered(rows, names)
    # Later spellings win, so that a name is always found as it was typed.
    spellings = (as_text, canonical, str)
    position = {spelled(name): i for spelled in spellings for i, name in enumerate(names)}
    labels: list[str | None] = [None] * len(names)
    strangers = []
    for row in rows:
        name, *rest = row.cells
        node = position.get(name, position.get(canonical(name)))
        if node is None:
            strangers.append(row)
        elif len(rest) > 1:
            raise FileError("Expected two columns: a node and its community.", row.line)
        elif (label := "".join(rest)) not in _UNKNOWN:
            if labels[node] not in (None, label):
                raise FileError(f"Node {shown(name)} is in a second community.", row.line)
            labels[node] = label
    if not any(labels):
        raise FileError("No row has a node of the graph and then its community.")
    if strangers := [row for row in strangers if row is not rows[0]]:  # The first is a header.
        notes.append(
            f"Labelled nodes that are not in the graph: {len(strangers):,}, the first being "
            f"{shown(strangers[0].cells[0])} on line {strangers[0].line}."
        )
    return labels


def _numbered(rows: list[Row], names: list[str]) -> list[Row]:
    """Put each node's number before its label."""
    labels = [row.cells[0] for row in rows]
    if len(rows) == len(names) + 1 and labels.count(labels[0]) == 1 and not is_numeral(labels[0]):
        rows = rows[1:]  # A header.
    for first in (0, 1):
        if set(names) == set(map(str, range(first, first + len(rows)))):
            return [Row(row.line, [str(i), *row.cells]) for i, row in enumerate(rows, first)]
    raise FileError(
        f"It has {len(rows):,} labels and no nodes, which suits only a graph of that many nodes "
        "numbered from 0 or 1. Give two columns: a node and its community."
    )
