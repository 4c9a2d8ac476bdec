"""Write CSV in which no text becomes a formula."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

_FORMULA = re.compile(r"\s*[-+=@\uff0b\uff0d\uff1d\uff20]|[\t\r]")
_PLAIN_NUMBER = re.compile(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?", re.ASCII)
# Spreadsheets split at semicolons or tabs in some locales, which would start a new cell.
_NEEDS_QUOTES = re.compile(r'[",;\t\r\n]|^\s|\s$')
# In names that each stand between two NULs, these find all that the patterns above could.
_ODD_START = re.compile(r"\0[-+=@\uff0b\uff0d\uff1d\uff20\s]")
_ODD_END = re.compile(r"\0(?<=\s\0)")
_BATCH = 1 << 12


def as_text(name: str) -> str:
    """Put an apostrophe before what a spreadsheet would compute."""
    return f"'{name}" if _FORMULA.match(name) and not _PLAIN_NUMBER.fullmatch(name) else name


def membership_lines(names: Sequence[str], labels: Iterable[int], *, raw: bool) -> Iterator[str]:
    """Yield the table ``node,community`` in parts. ``raw`` leaves out the apostrophes."""
    yield "node,community\n"
    other_names, other_labels = iter(names), iter(labels)
    while cells := list(islice(other_names, _BATCH)):
        if not _are_plain(cells):
            cells = list(map(_quoted, cells if raw else map(as_text, cells)))
        fields: list[object] = [None] * (2 * len(cells))
        fields[0::2], fields[1::2] = cells, islice(other_labels, len(cells))
        yield "%s,%d\n" * len(cells) % tuple(fields)


def _are_plain(names: list[str]) -> bool:
    """Tell at one look that no name needs quotes or an apostrophe."""
    text = "\0".join(["", *names, ""])
    has_mark = any(mark in text for mark in '",;\t\r\n')
    return not (has_mark or _ODD_START.search(text) or _ODD_END.search(text))


def _quoted(cell: str) -> str:
    return '"' + cell.replace('"', '""') + '"' if _NEEDS_QUOTES.search(cell) else cell
