"""The ``forcecd`` command. Results go to standard output, and all else to standard error."""

import os
import sys
import warnings
from collections.abc import Sequence
from importlib import import_module

from .arguments import parse
from .interrupts import ctrl_c_kills
from .streams import fill_closed_streams, tell

_INTERRUPTED = 130
_PIPE_CLOSED = 141


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    fill_closed_streams()
    try:
        args = parse(argv)
        with ctrl_c_kills(), warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: tell(f"warning: {message}")
            import_module(f".{args.command}", __name__).run(args)
    except KeyboardInterrupt:
        return _INTERRUPTED
    except BrokenPipeError:  # As in `forcecd detect FILE | head`. Python flushes again on exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _PIPE_CLOSED
    except MemoryError:
        return _fail("There is not enough memory for this graph.")
    except OSError as error:
        return _fail(f"{error.filename}: {error.strerror}." if error.filename else str(error))
    except (ValueError, ImportError) as error:
        return _fail(str(error))
    return 0


def _fail(message: str) -> int:
    tell(f"forcecd: error: {message}")
    return 1
