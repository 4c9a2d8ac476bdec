"""Standard output and standard error."""

import os
import sys
from collections.abc import Iterable


def fill_closed_streams() -> None:
    """Let a stream that the shell closed act as the null device. Python has None for it."""
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, name) is None:
            setattr(sys, name, open(os.devnull, mode, encoding="utf-8"))  # noqa: SIM115


def emit(parts: Iterable[str]) -> None:
    """Write results as UTF-8 with line feeds, whatever the locale and the platform."""
    for text in parts:
        if hasattr(sys.stdout, "buffer"):
            sys.stdout.flush()
            sys.stdout.buffer.write(text.encode())
        else:
            sys.stdout.write(text)
    sys.stdout.flush()


def tell(message: str, *, quiet: bool = False) -> None:
    """Say something to the user, beside the results."""
    if not quiet:
        print(message, file=sys.stderr)
