"""What NetworkX's own test suite may expect to fail on this backend."""

from collections.abc import Iterable
from typing import Any

_EXPECTED_FAILURES: dict[tuple[str, str], str] = {}


def on_start_tests(items: Iterable[Any]) -> None:
    """Mark the tests that pin another algorithm's exact output."""
    import pytest

    for item in items:
        if reason := _EXPECTED_FAILURES.get((item.path.stem, item.originalname)):
            item.add_marker(pytest.mark.xfail(reason=reason, strict=False))
