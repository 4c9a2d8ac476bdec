"""Replace a file only once its successor is whole."""

import errno
import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[Path]:
    """Yield a temporary path, and move it to `path` if the block ends without an error.

    The temporary file has the same suffix, so writers that go by it work. Links are followed and
    permissions kept. A pipe or a device cannot be replaced, so it is yielded itself.
    """
    given = Path(path)
    if given.is_dir():
        raise _error(errno.EISDIR, given)
    if given.exists() and not given.is_file():
        yield given
        return
    target = given.resolve()
    if target.exists() and not os.access(target, os.W_OK):
        raise _error(errno.EACCES, given)
    temporary = target.with_name(f".forcecd-{secrets.token_hex(8)}{given.suffix}")
    try:
        temporary.touch(exist_ok=False)
    except OSError as error:
        raise _error(error.errno or errno.EIO, given) from None
    try:
        if target.exists():
            shutil.copymode(target, temporary)
        yield temporary
        with temporary.open("rb+") as written:
            os.fsync(written.fileno())
        temporary.replace(target)
    finally:
        temporary.unlink(missing_ok=True)


def _error(code: int, path: Path) -> OSError:
    """Return the system's error for `code`, naming the user's path and not the temporary one."""
    return OSError(code, os.strerror(code), str(path))
