"""Read an edge list with pandas, a block at a time, so that memory stays near the file's size."""

import io
import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import count

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .._engine.arrays import Ints, Mask
from .._engine.run import Step
from .columns import Columns, choose_columns
from .dialect import SPACE, Row, Table, first_rows, offset_of, read_table, split_rows
from .errors import FileError, shown
from .graph_file import GraphFile, Hints
from .header import find_head
from .numerals import WeightReader

_BLOCK_SIZE = 2**21
_BLOCK_CELLS = 2**22
_UNSEEN = " \t\n\u00a0\u200b\u200e\u200f\u202f\u2060\u3000"
_DICTIONARY = re.compile(r"\{(?:'.*)?\}[ \t]*$", re.MULTILINE)


@dataclass(frozen=True)
class _Block:
    """Some whole rows of a table."""

    text: str
    delimiter: str
    first_line: int

    def rows(self) -> list[Row]:
        """Split the rows the slow way, which knows their lines. It is for messages."""
        return split_rows(self.text, self.delimiter, self.first_line)

    def cells(self, width: int) -> NDArray[np.object_]:
        """Return a row of ``width`` texts per row, blank ones included."""
        # pandas takes the width from the first row, and refuses a row that is wider. One spare
        # column allows for a trailing delimiter.
        first = self.delimiter.join(['""'] * (width + 1))
        try:
            cells = pd.read_csv(
                io.BytesIO(f"{first}\n{self.text}".encode()),
                sep=r"\s+" if self.delimiter == SPACE else self.delimiter,
                header=None,
                dtype=object,
                na_filter=False,
                skipinitialspace=self.delimiter != SPACE,
                skip_blank_lines=False,
                low_memory=False,
            ).to_numpy()[1:]
            if not "".join(cells[:, width]).strip():
                return cells[:, :width]
        except pd.errors.ParserError as error:
            if "EOF inside string" in str(error):
                raise FileError("A quote is never closed.", self.rows()[-1].line) from None
        return self._cells_slowly(width)

    def _cells_slowly(self, width: int) -> NDArray[np.object_]:
        """Find the row that is too wide. There is none if the extra cells are all empty."""
        rows = self.rows()
        for row in rows:
            if len(row.cells) > width:
                raise FileError(
                    f"{shown(self.delimiter.join(row.cells))} has {len(row.cells)} columns, not "
                    f"{width}. Put quotes around a name or number that holds the delimiter, or "
                    "name another with --delimiter.",
                    row.line,
                )
        return np.array([row.cells + [""] * (width - len(row.cells)) for row in rows], object)


def read_edge_list(
    text: str, hints: Hints, notes: list[str], report: Callable[[Step], object] | None
) -> GraphFile:
    """Read one edge a row. Nodes are numbered as they first appear."""
    table = read_table(text, hints, notes)
    rows = first_rows(table)
    if not rows:
        hint = " If names start with # or %, add --no-comments." if table.text != text else ""
        raise FileError(f"There are no edges.{hint}")
    if all(_DICTIONARY.search(" ".join(row.cells)) for row in rows):
        table, hints = _without_dictionaries(table, hints)
        rows = first_rows(table)
    head = find_head(table, rows, hints, notes)
    if not head.body:
        raise FileError("There is a header, but there are no edges below it.", rows[-1].line)
    columns = choose_columns(head, hints, notes)

    numbers: defaultdict[str, int] = defaultdict(count().__next__)
    # Where semicolons separate, 1.234 may well be a thousand.
    weights = WeightReader(hints.decimal, None if table.delimiter == ";" else ".")
    ends = []
    for block in _blocks(table, head.body[0].line, columns.width, report):
        cells = block.cells(columns.width)
        kept = np.flatnonzero(_are_edges(block, cells, columns, head.header))
        typed = cells[:, [columns.source, columns.target]][kept].ravel()
        ends.append(np.fromiter(map(numbers.__getitem__, typed), np.int32, len(typed)))
        if columns.weight is not None:
            weights.add(cells[kept, columns.weight], _line_finder(block, kept))
    names, merged = _tidied(list(numbers), notes)
    pairs = merged[np.concatenate(ends)]
    read = None if columns.weight is None else weights.weights(notes)
    return GraphFile(names, pairs[0::2], pairs[1::2], read)


def _without_dictionaries(table: Table, hints: Hints) -> tuple[Table, Hints]:
    """Turn the ``{'weight': 2}`` that ``nx.write_edgelist`` writes into a plain column."""
    key = re.escape(hints.weight or "weight")
    holder = re.compile(rf"\{{(?:'.*?)??'{key}': (?:np\.\w+\()?([^,)}}]+).*$", re.MULTILINE)
    text, found = holder.subn(r"\1", table.text)
    if hints.weight is not None and not found:
        raise FileError(f"--weight asks for the attribute {hints.weight!r}, which no edge has.")
    weight = "3" if hints.weight else None
    header = bool(hints.header)
    return table._replace(text=_DICTIONARY.sub("", text)), replace(
        hints, weight=weight, header=header
    )


def _blocks(
    table: Table, line: int, width: int, report: Callable[[Step], object] | None
) -> Iterator[_Block]:
    """Cut the text from ``line`` on, at line ends that are outside quotes."""
    text, start = table.text, offset_of(table.text, line)
    size = min(_BLOCK_SIZE, _BLOCK_CELLS // width)
    border = " \t" if table.delimiter == SPACE else re.escape(table.delimiter)
    quoted = re.compile(rf'(?<![^\n{border}]) *"(?:[^"]++|"")*+"?')
    while start < len(text):
        end = text.find("\n", start + size) + 1 or len(text)
        if text.find('"', start, end) >= 0:
            for field in quoted.finditer(text, start):
                if field.start() >= end:
                    break
                if field.end() >= end:
                    end = text.find("\n", field.end()) + 1 or len(text)
        yield _Block(text[start:end], table.delimiter, line)
        start, line = end, line + text.count("\n", start, end)
        if report is not None:
            report(Step("reading", start // 1000, len(text) // 1000))


def _are_edges(
    block: _Block, cells: NDArray[np.object_], columns: Columns, header: Row | None
) -> Mask:
    """Mark the rows that are neither blank nor a repeat of the header. Refuse half an edge."""
    sources, targets = cells[:, columns.source], cells[:, columns.target]
    blank = (sources == "") | (targets == "")
    if not block.text.isascii() or "\t" in block.text or '"' in block.text:
        blank |= _are_blank(sources) | _are_blank(targets)
    for row in np.flatnonzero(blank).tolist():
        if "".join(cells[row]).strip(_UNSEEN):
            raise FileError(
                f"{shown(block.delimiter.join(cells[row]).strip())} is not an edge: it needs a "
                f"name in columns {columns.source + 1} and {columns.target + 1}. Correct or remove "
                "the line, or name another --delimiter.",
                block.rows()[row].line,
            )
    if '"' in block.text and len(cells) < block.text.count("\n"):
        for row, name in enumerate(sources + targets):
            if "\n" in name and block.delimiter in name and block.delimiter != SPACE:
                raise FileError("A quote is not closed on its line.", block.rows()[row].line)
    if header is not None and len(header.cells) == columns.width:
        names = header.cells
        blank |= (sources == names[columns.source]) & (targets == names[columns.target])
    return ~blank


def _are_blank(names: NDArray[np.object_]) -> Mask:
    return np.fromiter(map(str.isspace, names), dtype=bool, count=len(names))


def _line_finder(block: _Block, kept: NDArray[np.intp]) -> Callable[[int], int]:
    return lambda index: block.rows()[kept[index]].line


def _tidied(typed: list[str], notes: list[str]) -> tuple[list[str], Ints]:
    """Trim the names, and join those that differ only in how Unicode stores an accent or space.

    Return the names that remain, and the new position of each old one.
    """
    trimmed = np.array([name.strip(_UNSEEN) for name in typed], dtype=object)
    composed = np.array(list(map(_composed, trimmed)), dtype=object)
    merged, distinct = pd.factorize(composed)
    names = distinct.copy()
    names[merged] = trimmed
    if (spelled_twice := merged[names[merged] != trimmed]).size:
        names[spelled_twice] = distinct[spelled_twice]
    _note_lookalikes(names.tolist(), notes)
    return names.tolist(), merged.astype(np.int32)


def _composed(name: str) -> str:
    return unicodedata.normalize("NFC", name).replace("\u00a0", " ")


def _note_lookalikes(names: list[str], notes: list[str]) -> None:
    """Point out the first two names that may be one node, typed in two ways."""
    seen: dict[str, str] = {}
    for name in names:
        plain = unicodedata.normalize("NFKC", name).casefold().removesuffix(".0").rstrip(".,;")
        if seen.setdefault(plain, name) != name:
            notes.append(f"{shown(seen[plain])} and {shown(name)} were kept as different nodes.")
            return
