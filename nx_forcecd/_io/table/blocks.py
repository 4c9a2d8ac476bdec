"""Split a table into cells, a block at a time, so that memory stays low."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..errors import FileError, shown
from ..text import count_lines
from .cells_core import split_cells
from .rows import Row, Table, offset_of, quoted_field, split_rows

# Fixed-width UTF-8, which is filled many times as fast as Python strings are made.
Cells: TypeAlias = NDArray[np.bytes_]

_MAX_NAME_BYTES = 2000
_MAX_QUICK_BYTES = 255
_BLOCK_SIZE = 2**19
_BLOCK_CELLS = 2**22


@dataclass(frozen=True)
class Block:
    """Some whole rows of a table, which end at the character ``end``."""

    text: str
    delimiter: str
    first_line: int
    end: int

    def rows(self) -> list[Row]:
        """Split the rows the slow way, which knows their lines."""
        return split_rows(self.text, self.delimiter, self.first_line)

    def cells(self, wanted: Sequence[int], width: int) -> Cells:
        """Return some of the ``width`` cells of every row, blank or not."""
        if not self.delimiter.isascii():
            return self._parsed_slowly(wanted, width)
        text, delimiter = self.text.encode(), ord(self.delimiter)
        try:
            cells = split_cells(text, delimiter, wanted, width, _MAX_QUICK_BYTES)
        except EOFError:
            raise FileError("A quote is never closed.", self.rows()[-1].line) from None
        return self._parsed_slowly(wanted, width) if cells is None else cells

    def _parsed_slowly(self, wanted: Sequence[int], width: int) -> Cells:
        """Take long names and rows of empty cells, and find the row that is too wide."""
        picked = []
        for row in self.rows():
            if len(row.cells) > width:
                raise FileError(
                    f"{shown(self.delimiter.join(row.cells))} has {len(row.cells)} columns, not "
                    f"{width}. Put quotes around a name or number that holds the delimiter, or "
                    "name another with --delimiter.",
                    row.line,
                )
            picked.append([row.cells[i].encode() if i < len(row.cells) else b"" for i in wanted])
            if max(map(len, picked[-1])) > _MAX_NAME_BYTES:
                problem = (
                    f"A name is over {_MAX_NAME_BYTES:,} bytes long, or its quote is left open."
                )
                raise FileError(problem, row.line)
        return np.array(picked, dtype=np.bytes_)


def blocks_of(table: Table, line: int, width: int) -> Iterator[Block]:
    """Cut the text from ``line`` on, at line ends that are outside quotes."""
    text, start = table.text, offset_of(table.text, line)
    size = min(_BLOCK_SIZE, _BLOCK_CELLS // width)
    quoted = quoted_field(table.delimiter)
    # One match passes over all the fields that close before the cut.
    closed = re.compile(rf'(?:[^"]++|{quoted}"|(?!{quoted})")*+')
    field = re.compile(f'{quoted}"?')
    while start < len(text):
        end = text.find("\n", start + size) + 1 or len(text)
        reached = text.find('"', start, end)
        while 0 <= reached < end:
            reached = _end_of(closed, text, reached, end)
            if reached < end:
                reached = _end_of(field, text, reached, len(text))
                end = text.find("\n", reached) + 1 or len(text)
        block = Block(text[start:end], table.delimiter, line, end)
        yield block
        start, line = end, line + count_lines(block.text)


def _end_of(pattern: re.Pattern[str], text: str, start: int, stop: int) -> int:
    match = pattern.match(text, start, stop)
    assert match is not None
    return match.end()
