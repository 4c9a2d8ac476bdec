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

    Links are followed and permissions kept. A pipe or a device cannot be replaced, so it is
    yielded itself.
    """
    given = Path(path)
    check_replaceable(given)
    if is_stream(given):
        yield given
        return
    target = given.resolve()
    temporary = target.with_name(f".forcecd-{secrets.token_hex(8)}")
    try:
        temporary.touch(exist_ok=False)
        if target.exists():
            shutil.copymode(target, temporary)
        yield temporary
        with temporary.open("rb+") as written:
            os.fsync(written.fileno())
        temporary.replace(target)
    except OSError as error:
        if error.errno is None or error.filename not in (None, str(temporary)):
            raise
        raise _error(error.errno, given) from None
    finally:
        temporary.unlink(missing_ok=True)


def check_replaceable(path: Path) -> None:
    """Raise the error that writing would, as far as it can be foreseen."""
    if path.is_dir():
        raise _error(errno.EISDIR, path)
    if is_stream(path):
        return
    folder = path.resolve().parent
    if not folder.is_dir():
        raise _error(errno.ENOENT, path)
    if not os.access(folder, os.W_OK) or (path.exists() and not os.access(path, os.W_OK)):
        raise _error(errno.EACCES, path)


def is_stream(path: Path) -> bool:
    """Tell whether a path is a pipe or a device."""
    return path.exists() and not (path.is_file() or path.is_dir())


def _error(code: int, path: Path) -> OSError:
    """Return the system's error for `code`, naming the user's path and not the temporary one."""
    return OSError(code, os.strerror(code), str(path))
