"""How the lines of a table are written: the delimiter, and what is a comment."""

import csv
import io
import re
from collections import Counter
from itertools import islice
from typing import NamedTuple

from .column_names import usual_ends
from .errors import FileError, line_at, shown
from .graph_file import Hints

SPACE = " "  # Stands for any run of spaces and tabs.
_SAMPLE_ROWS = 200
HEADER_WITHIN = 20
_SAMPLE_SIZE = 2**17  # The csv module refuses longer fields.
_CONTENT = re.compile(r"^[ \t]*+[^#%\n].*", re.MULTILINE)
_ANY_CONTENT = re.compile(r"^[ \t]*+.+", re.MULTILINE)
_SPREADSHEET_ERROR = re.compile(r"#(?:N/A|[A-Z/0]+[!?])(?:$|[\s,;])")
_ONLY_NUMBERS = re.compile(r"[-+\d.eE \t]+")
_SPACED_DECIMAL_COMMA = re.compile(r"\s*[^\s,;]+ +[^\s,;]+ +\d[\d.]*(,\d+([eE][-+]?\d+)?)?\s*")


class Row(NamedTuple):
    """A row's first line, and its cells without the empty ones at the end."""

    line: int
    cells: list[str]


class Table(NamedTuple):
    """Text whose comments are blanked, so that lines keep their numbers."""

    text: str
    delimiter: str
    comments: list[Row]


def read_table(text: str, hints: Hints, notes: list[str]) -> Table:
    """Find the delimiter, and blank all that is not part of the table."""
    if hints.skip:
        start = offset_of(text, hints.skip + 1)
        text = "\n" * text.count("\n", 0, start) + text[start:]
    declared = re.match(r'"?sep=(.)"?[,;\t]*(?=\n)', text, re.IGNORECASE)  # Excel's convention.
    if declared:
        text = text[declared.end() :]
    delimiter = hints.delimiter or (declared[1] if declared else _guess_delimiter(text, hints))
    if hints.comments is False or not ("#" in text or "%" in text):
        return Table(text, delimiter, [])
    return _without_comments(text, delimiter, hints, notes)


def split_rows(text: str, delimiter: str, first_line: int = 1) -> list[Row]:
    """Split a short text into rows, blank ones included."""
    if delimiter == SPACE:
        text = text.replace("\t", SPACE)
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    rows, line = [], first_line
    try:
        for cells in reader:
            cells = [cell.strip() for cell in cells]
            while cells and not cells[-1]:
                cells.pop()
            rows.append(Row(line, cells))
            line = first_line + reader.line_num
    except csv.Error:
        raise FileError("A field is too long, or its quote is never closed.", line) from None
    return rows


def first_rows(table: Table) -> list[Row]:
    """Return the first rows that are not blank."""
    first = _ANY_CONTENT.search(table.text)
    if first is None:
        return []
    sample = table.text[first.start() : first.start() + _SAMPLE_SIZE]
    whole_lines = sample[: sample.rfind("\n") + 1] or sample
    rows = split_rows(whole_lines, table.delimiter, line_at(table.text, first.start()))
    return [row for row in rows if row.cells][:_SAMPLE_ROWS]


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


def _guess_delimiter(text: str, hints: Hints) -> str:
    content = _ANY_CONTENT if hints.comments is False else _CONTENT
    found = list(islice(content.finditer(text), _SAMPLE_ROWS))
    # NetworkX's attribute dictionaries and trailing comments may hold any punctuation.
    lines = [re.sub(r"\{('.*)?\}\s*$|\s#\s.*", "", line[0][:10_000]) for line in found]
    # A header settles it, even where the names below are made of punctuation.
    named = _delimiter_of_header(lines)
    lines = [re.sub(r"(?<=[,;])\t", "", line) for line in lines if line.strip(',;\t "')]
    if named := named or _delimiter_of_header(lines):
        return named
    if _most(_SPACED_DECIMAL_COMMA, lines):
        return SPACE
    shares = {mark: _share_split(lines, mark) for mark in "\t;,"}
    best = max(shares, key=shares.__getitem__)
    if shares[best] < 0.5:
        return SPACE
    if best == "\t":
        return SPACE if _are_aligned_numbers(lines) else best
    if shares[","] == shares[";"] and any(re.search(r"\D,|,\D", line) for line in lines):
        raise FileError(
            f"Both commas and semicolons could separate the columns of {shown(lines[0])}. "
            "Settle it with --delimiter comma or --delimiter semicolon.",
            line_at(text, found[0].start()),
        )
    return best


def _delimiter_of_header(lines: list[str]) -> str | None:
    """Return the delimiter of a line that names the two ends, if the rows below agree."""
    for index, line in enumerate(lines[: min(HEADER_WITHIN, len(lines) - 1)]):
        for delimiter in [mark for mark in ";,\t" if mark in line] or [SPACE]:
            header = split_rows(line, delimiter)[0].cells
            if usual_ends(header):
                below = [split_rows(other, delimiter)[0] for other in lines[index + 1 :]]
                if usual_width(below) == len(header):
                    return delimiter
    return None


def _are_aligned_numbers(lines: list[str]) -> bool:
    """Tell whether numbers are set apart by any mix of tabs and spaces, with no cell missing."""
    numbers = [line.rstrip() for line in lines if _ONLY_NUMBERS.fullmatch(line)]
    is_mixed = any(re.search(r"\S +\S|\t\t|^\t", line) for line in numbers)
    return is_mixed and len({len(line.split()) for line in numbers}) == 1


def _most(pattern: re.Pattern[str], lines: list[str]) -> bool:
    """Tell whether lines match, apart from a title and a header without commas."""
    others = [line for line in lines if not pattern.fullmatch(line)]
    return 2 * len(others) < len(lines) and not any(re.search("[,;\t]", line) for line in others)


def _share_split(lines: list[str], delimiter: str) -> float:
    """Return the share of lines that split in two or more. Uneven widths count slightly less."""
    widths = [len(split_rows(line, delimiter)[0].cells) for line in lines]
    split = Counter(width for width in widths if width > 1)
    return (split.total() + max(split.values()) / _SAMPLE_ROWS) / len(lines) if split else 0.0


def _without_comments(text: str, delimiter: str, hints: Hints, notes: list[str]) -> Table:
    quoted = f'{quoted_field(delimiter)}"|' if '"' in text else ""
    trailing = r'|[ \t]#[ \t][^"\n]*$' if re.search(r"#[ \t](?<=[^\n][ \t]#.)", text) else ""
    pattern = re.compile(rf"{quoted}(?P<comment>^[ \t]*[#%].*{trailing})", re.MULTILINE)
    comments: list[re.Match[str]] = []

    def blank(match: re.Match[str]) -> str:
        if match["comment"] is None:
            return match[0]
        comments.append(match)
        return ""

    # Most files have comments at the top only, and a search of all the rest is slow.
    last = max(text.rfind("#"), text.rfind("%"))
    end = len(text) if quoted else text.index("\n", last)
    cleaned = pattern.sub(blank, text[:end]) + text[end:]
    if hints.comments is None:
        _check_comments(text, cleaned, comments, delimiter)
    first = _CONTENT.search(text)
    above = [match for match in comments if first and match.start() < first.start()]
    if len(comments) > len(above):
        line = line_at(text, comments[len(above)].start())
        notes.append(
            f"Comments among the rows were skipped: {len(comments) - len(above):,}, the first on "
            f"line {line} (--no-comments)."
        )
    heads = [(line_at(text, head.start()), head[0].strip(" \t#%")[:1000]) for head in above[-3:]]
    rows = [row for line, head in heads for row in split_rows(head, delimiter, line)]
    return Table(cleaned, delimiter, rows)


def _check_comments(text: str, cleaned: str, comments: list[re.Match[str]], delimiter: str) -> None:
    """Refuse to drop what may well be a name, such as a hashtag."""
    border = re.escape(delimiter) + "\t"
    in_names = {mark for mark in "#%" if re.search(rf'{mark}(?<=[{border} "].)\w', cleaned)}
    for comment in comments:
        before = text[text.rfind("\n", 0, comment.start()) + 1 : comment.start()]
        if before:
            doubtful = delimiter != SPACE and not re.fullmatch(r"[-+\d.eE,;\s]+", before)
        else:
            words = comment[0].strip()
            is_tag = words[0] in in_names and words[1:2].isalnum()
            doubtful = is_tag or bool(_SPREADSHEET_ERROR.match(words))
        if doubtful:
            raise FileError(
                f"{shown(comment[0].strip())} could be a comment or hold a name. Settle it with "
                "--comments or --no-comments.",
                line_at(text, comment.start()),
            )
