"""Names that were typed in more than one way."""

import re
import unicodedata
from decimal import Decimal

import numpy as np

from .._engine.runtime.arrays import Ints
from .distinct import numbered
from .errors import shown
from .numerals import is_numeral

UNSEEN = " \t\n\u00a0\u200b\u200e\u200f\u202f\u2060\u3000"
# As pandas, NumPy and R write integers at times. 1.000 may be a thousand, so it is left alone.
_AS_FLOAT = re.compile(r"-?\d+(?:[.,]00?|\.0{4,})|-?\d(?:\.\d+)?[eE]\+\d\d")


def tidied(typed: list[str], notes: list[str]) -> tuple[list[str], Ints | None]:
    """Trim the names, and join those that differ only in how an accent or space is stored.

    Where most are whole numbers, 1.0 joins 1. Return the names that remain, and the new position
    of each old one if any changed.
    """
    joined = "".join(typed)
    if joined.isascii() and not re.search(r"[\sA-Z.,;+]", joined):
        return typed, None
    trimmed = [name.strip(UNSEEN) for name in typed]
    trimmed = _as_integers(trimmed, notes)
    composed = trimmed if joined.isascii() else list(map(canonical, trimmed))
    if composed == typed:
        _note_lookalikes(typed, notes)
        return typed, None
    merged, remaining = numbered(composed)
    distinct = np.array(remaining, dtype=object)
    names, spellings = distinct.copy(), np.array(trimmed, dtype=object)
    names[merged] = spellings
    spelled_twice = merged[names[merged] != spellings]
    names[spelled_twice] = distinct[spelled_twice]
    _note_lookalikes(names.tolist(), notes)
    return names.tolist(), merged


def _as_integers(names: list[str], notes: list[str]) -> list[str]:
    """Spell whole numbers in one way, if they are spelled in two and make up most names."""
    if not re.search(r"\d(?:[.,]0|[eE]\+)", " ".join(names)):
        return names
    others = [name for name in names if not name.removeprefix("-").isdecimal()]
    values = {name: Decimal(name.replace(",", ".")) for name in filter(_AS_FLOAT.fullmatch, others)}
    floats = {
        n: f"{v.to_integral_value():f}" for n, v in values.items() if v == v.to_integral_value()
    }
    words = [name for name in others if name not in floats]
    is_mixed = bool(floats) and len(others) < len(names)
    if not is_mixed or 2 * len(words) >= len(names) or any(map(is_numeral, words)):
        return names
    example = next(iter(floats))
    notes.append(f"The names are whole numbers, so {shown(example)} is {shown(floats[example])}.")
    return [floats.get(name, name) for name in names]


def canonical(name: str) -> str:
    """Return the one form that all spellings of a name share."""
    return unicodedata.normalize("NFC", name.strip(UNSEEN)).replace("\u00a0", " ")


def _note_lookalikes(names: list[str], notes: list[str]) -> None:
    """Point out the first two names that may be one node."""
    seen: dict[str, str] = {}
    for name in names:
        plain = unicodedata.normalize("NFKC", name).casefold().removesuffix(".0").rstrip(".,;")
        if seen.setdefault(plain, name) != name:
            notes.append(f"{shown(seen[plain])} and {shown(name)} were kept as different nodes.")
            return
