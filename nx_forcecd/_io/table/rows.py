"""The rows of a table whose delimiter is known."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ..errors import FileError, line_at
from ..text import count_lines

SPACE = " "  # Stands for any run of spaces and tabs.
SAMPLE_ROWS = 200
HEADER_WITHIN = 20
NOT_BLANK = re.compile(r"^[ \t]*+.+", re.MULTILINE)
NOT_COMMENT = re.compile(r"^[ \t]*+[^#%\n].*", re.MULTILINE)
_LINE = re.compile(r".*\n")
_BLANK_LINE = re.compile(r"\n[ \t,;]*+(?=\n)")
_SAMPLE_SIZE = 2**17  # The csv module refuses longer fields.


class Row(NamedTuple):
    """A row's first line, and its cells without the empty ones at the end."""

    line: int
    cells: list[str]


class Table(NamedTuple):
    """Text whose comments are blanked, so that lines keep their numbers."""

    text: str
    delimiter: str
    comments: list[Row]
    first_comment: str = ""


def split_rows(text: str, delimiter: str, first_line: int = 1) -> list[Row]:
    """Split a short text into rows, blank ones included."""
    return list(_rows(io.StringIO(text), delimiter, first_line))


def each_row(table: Table, first_line: int = 1) -> Iterator[Row]:
    """Yield the rows that are not blank, from a line on, without a copy of the text."""
    lines = (line[0] for line in _LINE.finditer(table.text, offset_of(table.text, first_line)))
    return (row for row in _rows(lines, table.delimiter, first_line) if row.cells)


def count_rows(text: str, first_line: int) -> int:
    """Count the lines that hold more than delimiters, from one that does to the end."""
    start = offset_of(text, first_line)
    return count_lines(text, start) - len(_BLANK_LINE.findall(text, start))


def _rows(lines: Iterable[str], delimiter: str, first_line: int) -> Iterator[Row]:
    if delimiter == SPACE:
        lines = (line.replace("\t", SPACE) for line in lines)
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    line = first_line
    try:
        for cells in reader:
            cells = [cell.strip() for cell in cells]
            while cells and not cells[-1]:
                cells.pop()
            yield Row(line, cells)
            line = first_line + reader.line_num
    except csv.Error:
        raise FileError("A field is too long, or its quote is never closed.", line) from None


def first_rows(table: Table) -> list[Row]:
    """Return the first rows that are not blank."""
    first = NOT_BLANK.search(table.text)
    if first is None:
        return []
    sample = table.text[first.start() : first.start() + _SAMPLE_SIZE]
    whole_lines = sample[: sample.rfind("\n") + 1] or sample
    rows = split_rows(whole_lines, table.delimiter, line_at(table.text, first.start()))
    return [row for row in rows if row.cells][:SAMPLE_ROWS]


def quoted_field(delimiter: str) -> str:
    """Return a pattern for a field that opens with a quote, up to its closing quote."""
    border = " \t" if delimiter == SPACE else re.escape(delimiter)
    return rf'(?:(?<![^\n{border}])|(?<=[\n{border}] ))"(?:[^"]++|"")*+'


def offset_of(text: str, line: int) -> int:
    """Return where a line starts, or the text's length if it has fewer lines."""
    offset = 0
    for _ in range(line - 1):
        offset = text.find("\n", offset) + 1
        if offset == 0:
            return len(text)
    return offset


def usual_width(rows: list[Row]) -> int:
    """Return the most common number of cells. Ties go to later rows, since titles come first."""
    return Counter(len(row.cells) for row in reversed(rows)).most_common(1)[0][0]
