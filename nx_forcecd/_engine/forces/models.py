"""The force models, and what each name presets."""

from dataclasses import dataclass

from ..checks import check_choice


@dataclass(frozen=True)
class Model:
    """Attraction grows as distance to the power ``a``, and repulsion to the power ``r``.

    The other fields are the defaults that come with the name.
    """

    name: str
    a: float
    r: float
    node_weight: str = "degree"
    dim: int = 16
    solver: str = "majorize"
    clustering: str = "tree"


MODELS = {
    "ell": Model("ell", 0.0, -1.0),
    "nll": Model("nll", 0.0, -1.0, node_weight="unit"),
    "blackhole": Model("blackhole", -0.95, -1.0, dim=2, clustering="dbscan"),
}


def find_model(model: object) -> Model:
    """Return the model that a user's argument names."""
    return MODELS[check_choice("model", model, MODELS)]
