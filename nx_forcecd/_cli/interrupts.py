"""Ctrl-C. Python sees it only between calls, and one call of igraph's readers can take seconds."""

import signal
import threading
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from typing import Any


def ctrl_c_kills() -> AbstractContextManager[None]:
    """Let the system end the process at once. That suits all work that is only in memory."""
    return _swapped(signal.default_int_handler, signal.SIG_DFL)


def ctrl_c_raises() -> AbstractContextManager[None]:
    """Raise ``KeyboardInterrupt`` again, while there is a file or a child process to remove."""
    return _swapped(signal.SIG_DFL, signal.default_int_handler)


@contextmanager
def _swapped(old: Any, new: Any) -> Iterator[None]:
    """Any other handler stays, such as that of a shell which shields a job in the background."""
    is_main = threading.current_thread() is threading.main_thread()
    if not is_main or signal.getsignal(signal.SIGINT) != old:
        yield
        return
    signal.signal(signal.SIGINT, new)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, old)
