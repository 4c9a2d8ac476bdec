"""Standard output and standard error."""

import sys
from collections.abc import Iterable
from itertools import islice


def emit(lines: Iterable[str]) -> None:
    """Write results as UTF-8 with line feeds, whatever the locale and the platform."""
    lines = iter(lines)
    while text := "".join(islice(lines, 10_000)):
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
