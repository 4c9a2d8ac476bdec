"""The program of a child process, and the errors that it sends to its parent."""

import faulthandler
import os
import pickle
import sys
from collections.abc import Iterator
from contextlib import suppress


class RunError(Exception):
    """Why a job ended early."""


class LoadError(RunError):
    """The job could not be unpickled, as when its function lives only in the parent."""


def describe(error: BaseException) -> str:
    """Return an exception as one line."""
    return " ".join(f"failed: {type(error).__name__}: {error}".split()).removesuffix(":")


def serve() -> None:
    """Run jobs from standard input until it ends."""
    # A method that prints or reads must not touch the messages.
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    nowhere = os.open(os.devnull, os.O_RDWR)
    os.dup2(nowhere, 0)
    os.dup2(2, 1)
    with suppress(EOFError, BrokenPipeError):
        while True:
            job, timeout = pickle.load(requests)
            for number, message in enumerate(_messages(job)):
                if number == 0:  # This watchdog ends a child whose parent was killed.
                    faulthandler.dump_traceback_later(timeout + 5, exit=True, file=nowhere)
                sys.stdout.flush()
                pickle.dump(message, replies)
                replies.flush()
            faulthandler.cancel_dump_traceback_later()


def _messages(job: bytes) -> Iterator[object]:
    try:
        function = pickle.loads(job)
    except Exception as error:
        # A job that does not fit in memory here would not fit in the parent either.
        yield (RunError if isinstance(error, MemoryError) else LoadError)(describe(error))
        return
    try:
        yield from function()
    except (Exception, SystemExit) as error:
        yield RunError(describe(error))
    else:
        yield None
