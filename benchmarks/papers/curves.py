"""Accuracy against mixing, on Girvan-Newman, LFR and weighted LFR graphs."""

from functools import lru_cache, partial

import numpy as np

from .. import graphs
from .grid import means, table
from .methods import FORCES, PEERS, nmi

FAMILIES = {
    "Girvan-Newman": graphs.girvan_newman,
    "LFR 10-50": graphs.lfr,
    "LFR 20-100": partial(graphs.lfr, sizes=(20, 100)),
    "weighted LFR 10-50": graphs.weighted_lfr,
    "weighted LFR 20-100": partial(graphs.weighted_lfr, sizes=(20, 100)),
}
METHODS = FORCES | PEERS
# Where the two slowest peers run without --full.
_SLOW_PEERS = {
    "edge betweenness": {"Girvan-Newman"},
    "spin glass at k": {"Girvan-Newman", "LFR 20-100"},
}


@lru_cache(maxsize=64)
def _case(family, mixing, seed):
    return FAMILIES[family](mixing, seed=seed)


def _score(family, full, method, mixing, seed):
    case = _case(family, mixing, seed)
    if not full and family not in _SLOW_PEERS.get(method, FAMILIES):
        return np.nan
    labels = METHODS[method](case, seed)
    return np.nan if labels is None else nmi(case.truth, labels)


def curves(seeds, full, figure=None):
    found = {}
    for family in FAMILIES:
        mixings = [0.3, 0.4, 0.5] if family == "Girvan-Newman" else [0.5, 0.6, 0.7]
        if full:
            mixings = [tenths / 10 for tenths in range(9)]
        scores = means(partial(_score, family, full), list(METHODS), mixings, seeds)
        table(f"NMI against mixing: {family}", ["method", *mixings], METHODS, scores, ".2f")
        found[family] = mixings, scores
    if figure:
        _plot(found, figure)


def _plot(found, path):
    from matplotlib import colormaps
    from matplotlib.figure import Figure

    figure = Figure(figsize=(12, 7), layout="constrained")
    *panels, spare = figure.subplots(2, 3, sharey=True).ravel()
    for axes, (family, (mixings, scores)) in zip(panels, found.items(), strict=True):
        for method, row in zip(METHODS, scores, strict=True):
            style = "o-" if method in FORCES else "--"
            colour = colormaps["tab20"](list(METHODS).index(method) % 20)
            axes.plot(mixings, row, style, color=colour, markersize=3, label=method)
        axes.set(title=family, xlabel="mixing", ylabel="NMI", xticks=mixings)
    spare.legend(*panels[0].get_legend_handles_labels(), loc="center", fontsize=8)
    spare.set_axis_off()
    figure.savefig(path)
