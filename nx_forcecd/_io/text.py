"""From a file's bytes to clean text. Every format is decoded here."""

import codecs
import re

import numpy as np

from .errors import FileError, line_at

_MARKS = {  # UTF-32 first: its little-endian mark starts with UTF-16's.
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_DECLARED = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""")
_STRETCH = 2**17


def clean_text(data: bytes, encoding: str | None, notes: list[str]) -> str:
    """Return the text of a file. Each line ends in a line feed."""
    # Files that were joined carry a mark each, and DOS ends a file with Ctrl-Z.
    text = _decoded(data, encoding, notes).replace("\ufeff", "").removesuffix("\x1a")
    text = _with_line_feeds(text)
    if "\0" in text:
        raise FileError(
            "There is a NUL byte, so this is not text, or it needs another --encoding.",
            line_at(text, text.index("\0")),
        )
    if not text or text.isspace():
        raise FileError("The file is empty.")
    return _unfenced(text if text.endswith("\n") else text + "\n")


def count_lines(text: str, start: int = 0) -> int:
    """Count the line feeds from ``start`` on, several times as fast as ``str.count``."""
    parts = (text[at : at + _STRETCH] for at in range(start, len(text), _STRETCH))
    codes = (np.frombuffer(part.encode(errors="replace"), np.uint8) for part in parts)
    return sum(int(np.count_nonzero(part == ord("\n"))) for part in codes)


def _decoded(data: bytes, encoding: str | None, notes: list[str]) -> str:
    encoding = encoding or _marked_encoding(data)
    try:
        return data.decode(encoding or "utf-8")
    except LookupError:
        raise FileError(f"The encoding {encoding!r} is not known. Name one: --encoding.") from None
    except UnicodeDecodeError as error:
        before = _with_line_feeds(data[: error.start].decode(encoding or "utf-8", "replace"))
        line = line_at(before, len(before))
        text = None if encoding else _as_windows_text(data)
        if text is None:
            raise FileError(
                f"The byte 0x{data[error.start]:02X} is not {encoding or 'UTF-8'} text. Correct "
                "it, or name the file's encoding, as in --encoding cp1251.",
                line,
            ) from None
    notes.append(f"Line {line} is not UTF-8, so the file was read as Windows-1252 (--encoding).")
    return text


def _marked_encoding(data: bytes) -> str | None:
    """Return the encoding that the file itself shows, unless that is UTF-8."""
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    even, odd = data[0:400:2], data[1:400:2]
    for zeros, letters, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > len(zeros) / 2 and 0 not in letters:
            return encoding
    # A declaration that can be read as ASCII is not UTF-16, whatever it says.
    declared = _DECLARED.match(data)
    if declared and not declared[1].lower().startswith(b"utf"):
        return declared[1].decode()
    return None


def _as_windows_text(data: bytes) -> str | None:
    """Decode as Windows-1252, unless the bytes speak of UTF-8 or of another script."""
    is_partly_utf8 = re.search(rb"[\xc2-\xc5][\x80-\xbf]|[\xe2-\xef][\x80-\xbf]{2}", data)
    if is_partly_utf8 or re.search(rb"[\x80-\xff]{4}", data):
        return None
    try:
        return data.decode("cp1252")
    except UnicodeDecodeError:
        return None


def _with_line_feeds(text: str) -> str:
    if "\r" not in text:
        return text
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _unfenced(text: str) -> str:
    """Blank the fence around text that was copied from Markdown."""
    opening = re.match(r"\s*```\w*", text)
    if opening is None:
        return text
    return "\n" * opening[0].count("\n") + text[opening.end() :].rstrip().removesuffix("```") + "\n"
