"""The page, driven as a reader would drive it, in a real browser that is offline."""

import os
import shutil
import subprocess
import sys

import networkx as nx
import pytest
from layout_checks import STYLES
from odd_graphs import ODD_GRAPHS
from playwright.sync_api import expect, sync_playwright

import nx_forcecd as fcd
from nx_forcecd._drawing import page as page_module

NAMES = ["</script><b>x", "$a_b$", "<!--<script>", "&amp; \"é\" '🙂'", "$data"]
CLIQUES = nx.relabel_nodes(nx.ring_of_cliques(4, 6), dict(zip(range(1, 6), NAMES, strict=True)))
LEVELS = [dict(zip(CLIQUES, (i // size for i in range(24)), strict=True)) for size in (6, 12)]
SOLID_PIXELS = """() => picture.getContext("2d").getImageData(0, 0, picture.width, picture.height)
    .data.filter((value, i) => i % 4 == 3 && value > 200).length"""


@pytest.fixture(scope="module")
def tab():
    binary = shutil.which("chromium") or shutil.which("chromium-browser")
    if binary is None:
        pytest.skip("chromium is not installed")
    # Chromium cannot start under the runtime that ./sanitize preloads.
    environment = {name: value for name, value in os.environ.items() if name != "LD_PRELOAD"}
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=binary, env=environment)
        yield browser.new_page(offline=True, viewport={"width": 800, "height": 500})
        browser.close()


@pytest.fixture
def show(tab, tmp_path):
    """Open the page of a graph. No test may cause a script error or a request for another file."""
    path, events = tmp_path / "page.html", []

    def record(event):
        events.append(getattr(event, "url", event))

    def open_page(G=CLIQUES, result=LEVELS, style=None):
        fcd.write_html(G, result, path, style=style)
        tab.goto(path.as_uri())
        tab.wait_for_selector("body[data-ready]")
        return tab

    for kind in ("pageerror", "request"):
        tab.on(kind, record)
    yield open_page
    for kind in ("pageerror", "request"):
        tab.remove_listener(kind, record)
    assert set(events) == {path.as_uri()}


def place_of(page, name):
    return page.evaluate(
        """(name) => [screenX(names.indexOf(name)),
            screenY(names.indexOf(name)) + stage.getBoundingClientRect().top]""",
        name,
    )


def test_names_stay_text_in_the_search_and_on_hover(show):
    page = show()
    for name in NAMES:
        page.fill("#search", name.upper()[:-1])
        expect(page.locator("#matches button")).to_have_text([name])
        page.fill("#search", "")
        page.mouse.move(*place_of(page, name))
        expect(page.locator("#tip-name")).to_have_text(name)
    assert page.locator("b").count() == 0


def test_search_goes_to_the_node(show):
    page = show()
    page.fill("#search", "nobody")
    expect(page.locator("#matches")).to_have_text("No such node")
    page.fill("#search", "20")
    page.press("#search", "Enter")
    expect(page.locator("#tip")).to_have_text("205 neighbours, community 3")
    assert place_of(page, "20") == pytest.approx([400, 270], abs=150)


def test_zoom_keeps_the_point_under_the_pointer_and_dragging_pans(show):
    page = show()
    (x, y), other = place_of(page, "8"), place_of(page, "20")
    page.mouse.move(x, y)
    page.mouse.wheel(0, -200)
    page.wait_for_timeout(300)
    assert place_of(page, "8") == pytest.approx([x, y], abs=1)
    assert abs(place_of(page, "20")[0] - x) > 1.5 * abs(other[0] - x)
    page.mouse.down()
    page.mouse.move(x + 30, y + 10)
    page.mouse.up()
    assert place_of(page, "8") == pytest.approx([x + 30, y + 10], abs=2)
    expect(page.locator("#status")).to_contain_text("Scroll to zoom")
    page.click("#reset")
    assert place_of(page, "20") == pytest.approx(other)


@pytest.mark.parametrize("style", [None, *STYLES])
def test_a_click_isolates_a_community_at_the_chosen_level(show, style):
    page = show(style=style)
    everything = page.evaluate(SOLID_PIXELS)
    page.mouse.click(*place_of(page, "20"))
    expect(page.locator("#status")).to_contain_text("Community 3: 6 nodes")
    assert 0 < page.evaluate(SOLID_PIXELS) < 0.5 * everything
    page.select_option("#level", label="2 communities")
    expect(page.locator("#status")).to_contain_text("Community 1: 12 nodes")
    page.mouse.click(2, 100)
    expect(page.locator("#status")).to_contain_text("Scroll to zoom")


def test_a_click_inside_an_outline_isolates_too(show):
    page = show(nx.complete_graph(20), [range(20)], "comc")
    page.mouse.click(400, 270)
    expect(page.locator("#status")).to_contain_text("Community 0: 20 nodes")


@pytest.mark.parametrize("name", ["empty", "one node", "one edge", "small components"])
def test_odd_graphs(show, name):
    G = ODD_GRAPHS[name]
    page = show(G, fcd.detect(G, seed=1))
    page.click("#zoom-out")
    expect(page.locator("#summary")).to_contain_text(f"{len(G)} node")
    assert (page.evaluate(SOLID_PIXELS) > 0) == bool(G)


def test_a_crowd_is_painted_as_pixels(show):
    assert show(nx.empty_graph(16_000), []).evaluate(SOLID_PIXELS) > 4_000


def test_a_result_shows_itself_in_a_notebook(tab):
    tab.goto("about:blank")
    tab.set_content(fcd.detect(CLIQUES, seed=1)._repr_html_())
    frame = tab.frame_locator("iframe")
    frame.locator("#search").fill("script><b")
    expect(frame.locator("#matches button")).to_have_text(NAMES[:1])


def test_a_page_says_when_it_holds_a_sample(show, monkeypatch):
    monkeypatch.setattr(page_module, "_MOST_EDGES", 10)
    expect(show().locator("#summary")).to_contain_text("64 edges (a sample of 10 edges here)")


def test_a_large_result_only_names_itself(monkeypatch):
    monkeypatch.setattr(page_module, "_NOTEBOOK_NODES", 10)
    assert "4 communities in 24 nodes&gt;</code> Too" in fcd.detect(CLIQUES, seed=1)._repr_html_()


def test_an_error_leaves_the_old_file(tmp_path):
    path = tmp_path / "page.html"
    path.write_text("old")
    with pytest.raises(ValueError, match="Node 'stranger'"):
        fcd.write_html(CLIQUES, [{"stranger"}], path)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


def test_the_page_needs_no_matplotlib(tmp_path):
    code = (
        "import sys, networkx as nx, nx_forcecd as fcd; sys.modules['matplotlib'] = None;"
        "fcd.write_html(nx.path_graph(5), [{0, 1}], sys.argv[1])"
    )
    subprocess.run([sys.executable, "-c", code, tmp_path / "page.html"], check=True)
    assert (tmp_path / "page.html").read_text("utf-8").startswith("<!doctype html>")
