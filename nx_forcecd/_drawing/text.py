"""Users' text in a Matplotlib figure."""

from typing import Any

# Without these, dollar signs and backslashes would be read as TeX.
AS_TYPED: dict[str, Any] = {"parse_math": False, "usetex": False}


def printable(text: str, longest: int) -> str:
    """Shorten a text, and spell out the characters that no font has and that SVG forbids."""
    if len(text) > longest:
        text = text[: longest - 1] + "…"
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text)
