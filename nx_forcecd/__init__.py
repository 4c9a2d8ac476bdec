"""Community detection by force-directed layout, for NetworkX and igraph."""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING, Any

__all__: list[str] = []

# These names load on first use, because scikit-learn, pandas and Matplotlib are slow to import.
_LAZY: dict[str, str] = {}

if TYPE_CHECKING:
    pass


def __getattr__(name: str) -> Any:
    if name not in _LAZY:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(_import_module(_LAZY[name], __name__), name)


def __dir__() -> list[str]:
    return sorted(__all__)
