"""Draw the pictures of the manual into docs/images.

python -m benchmarks.gallery
"""

import io
from pathlib import Path

import networkx as nx
import numpy as np
from matplotlib import colormaps
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from PIL import Image

import nx_forcecd as fcd

from . import graphs
from .host_layouts import SETTINGS, host_layout
from .pictures import LABELLED, chromium_page, our_layout, true_neighbours

FOLDER = Path(__file__).resolve().parents[1] / "docs" / "images"
SEED = 0


def panels(rows, columns, side, title_height=0.3):
    figure = Figure(figsize=(columns * side, rows * (side + title_height)), layout="constrained")
    return figure, figure.subplots(rows, columns, squeeze=False)


def save(name, figure, dpi=110):
    png = io.BytesIO()
    figure.savefig(png, dpi=dpi)
    save_small(name, png)


def save_small(name, png):
    """A palette makes the file a third of the size."""
    image = Image.open(png).convert("RGB").quantize(256, Image.Quantize.MEDIANCUT, kmeans=2)
    image.save(FOLDER / f"{name}.png", optimize=True)
    print(FOLDER / f"{name}.png")


def caption(ax, text):
    ax.set_anchor("N")
    ax.set_title(text, size=11, color="#22262b")


def plain(ax, case, points, colours):
    """Draw any layout alike, so that only the positions differ."""
    alpha = np.clip(12 / len(case.edges) ** 0.6, 0.03, 0.3)
    ax.add_collection(LineCollection(points[case.edges], color="#59616b", lw=0.3, alpha=alpha))
    ax.scatter(*points.T, c=colours, s=300 / case.n**0.6, linewidths=0, zorder=2)
    ax.set_aspect("equal", adjustable="datalim")
    ax.set_axis_off()


def readme():
    case = LABELLED["email-eu-core"](SEED)
    G = case.networkx()
    result = fcd.detect(G, seed=SEED)
    figure, [(before, after, boxes)] = panels(1, 3, 4.2)
    fcd.draw(G, result, ax=after)
    fcd.draw(G, result, "regions", ax=boxes)
    (dots,) = after.findobj(lambda artist: artist.get_gid() == "nodes")
    plain(before, case, host_layout("spring_layout", case, SEED, {})[0], dots.get_facecolors())
    for text in (*after.texts, *boxes.texts):  # These people have numbers for names.
        text.remove()
    caption(before, "nx.spring_layout(G)")
    caption(after, "fcd.draw(G, result)")
    caption(boxes, 'fcd.draw(G, result, "regions")')
    save("readme", figure, 130)


def styles():
    G = nx.les_miserables_graph()
    result = fcd.detect(G, seed=SEED)
    figure, axes = panels(2, 2, 5)
    for ax, style in zip(axes.flat, (None, "comb", "comc", "regions"), strict=True):
        caption(fcd.draw(G, result, style, ax), f"style={style!r}")
    save("styles", figure)


def hosts():
    figure, axes = panels(len(LABELLED), len(SETTINGS) + 1, 2.9, 0.45)
    palette = np.vstack([colormaps[name].colors for name in ("tab10", "tab20b", "tab20c")])
    for row, (graph, make) in zip(axes, LABELLED.items(), strict=True):
        case = make(SEED)
        by_size = np.argsort(np.argsort(-np.bincount(case.truth), kind="stable"))
        layouts = {
            name: max(
                (host_layout(name, case, SEED, settings)[0] for settings in choices),
                key=lambda points, case=case: true_neighbours(points, case.truth),
            )
            for name, choices in SETTINGS.items()
        }
        layouts["result.layout()"] = our_layout(case.networkx(), SEED)
        for ax, (name, points) in zip(row, layouts.items(), strict=True):
            plain(ax, case, points, palette[by_size[case.truth] % len(palette)])
            caption(ax, f"{name}\n{graph}: {true_neighbours(points, case.truth):.2f}")
    save("hosts", figure, 100)


def variety():
    scattered = nx.disjoint_union_all([nx.karate_club_graph(), nx.gnm_random_graph(300, 210, 1)])
    cases = {
        "Flight routes, 3,188 airports": (graphs.real("openflights").matrix(), None),
        "Co-authors in network science": (graphs.real("netscience").matrix(), "comb"),
        "Many components": (scattered, None),
        "LFR, 100,000 nodes": (graphs.lfr(0.3, (50, 1000), n=100_000).matrix(), None),
    }
    figure, axes = panels(2, 2, 5)
    for ax, (title, (G, style)) in zip(axes.flat, cases.items(), strict=True):
        caption(fcd.draw(G, fcd.detect(G, seed=SEED), style, ax), title)
    save("variety", figure)


def page():
    G = nx.les_miserables_graph()
    with chromium_page(G, fcd.detect(G, seed=SEED)) as (tab, path):
        tab.set_viewport_size({"width": 900, "height": 600})
        tab.goto(path.as_uri())
        tab.fill("#search", "Marius")
        tab.press("#search", "Enter")
        save_small("page", io.BytesIO(tab.screenshot()))


if __name__ == "__main__":
    FOLDER.mkdir(parents=True, exist_ok=True)
    for draw in (readme, styles, hosts, variety, page):
        draw()
