"""The real Neo4j Browser in a real Chromium. WORKBENCH_TEST_SCREENSHOT names a file to draw to."""

import base64
import os
import re
from urllib.parse import urlsplit

import networkx as nx
import pytest
from playwright.sync_api import expect, sync_playwright

from tests.films import CO_ACTORS, co_actors, films
from tests.programs import CHROMIUM
from workbench_cypher.browser.example import choose_example
from workbench_cypher.browser.favorites import write_favorites
from workbench_cypher.browser.lesson import lessons
from workbench_cypher.browser.links import guide_link
from workbench_cypher.server.managed import ManagedServer
from workbench_cypher.storage.query_selection import QuerySelection

LOOPBACK = ("localhost", "127.0.0.1")
FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--disable-background-networking",
    # Whatever the page's routes miss cannot find its host.
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1",
]
DROP = """([name, content]) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([Uint8Array.from(atob(content), c => c.charCodeAt(0))], name));
    const event = new DragEvent('drop', {dataTransfer, bubbles: true, cancelable: true});
    document.querySelector('[data-testid=main]').dispatchEvent(event);
}"""

pytestmark = CHROMIUM.needed


def _is_outside(url):
    parts = urlsplit(url)
    return parts.scheme not in ("blob", "data") and parts.hostname not in LOOPBACK


@pytest.fixture
def page():
    """A page whose attempts to leave loopback are blocked, and fail the test."""
    attempts = []

    def block(route):
        attempts.append(route.request.url)
        route.abort()

    def failed(request):
        # What the server's content security policy refuses is never sent.
        if _is_outside(request.url) and request.failure != "csp":
            attempts.append(request.url)

    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=CHROMIUM.require(), args=FLAGS)
        context = chromium.new_context(viewport={"width": 1400, "height": 680})
        context.route(_is_outside, block)
        context.on("requestfailed", failed)
        context.set_default_timeout(90_000)
        expect.set_options(timeout=90_000)
        page = context.new_page()
        page.on("websocket", lambda ws: _is_outside(ws.url) and attempts.append(ws.url))
        yield page
        chromium.close()
    assert attempts == []


@pytest.fixture
def log_in(page, home, address, connection):
    def log_in(example):
        page.goto(guide_link(ManagedServer(home), connection, example))
        expect(page.get_by_test_id("boltaddress")).to_have_value(urlsplit(address.uri).netloc)
        expect(page.get_by_test_id("username")).to_have_value(address.user)
        page.get_by_test_id("password").fill(address.password)
        page.get_by_test_id("connect").click()
        expect(page.get_by_test_id("activeEditor")).to_contain_text("neo4j$")

    return log_in


def _run_next_slide(page):
    """Turn the page and run its query. Returns the frame of the result."""
    frames = page.get_by_test_id("frame")
    before = frames.count()
    page.get_by_test_id("guideNextSlide").click()
    page.locator("pre.runnable").click()
    expect(page.get_by_test_id("activeEditor")).to_contain_text(re.compile("RETURN|CALL"))
    page.get_by_test_id("editor-Run").click()
    expect(frames).to_have_count(before + 1)
    return frames.first


def _apply_style(page):
    page.get_by_text("apply the style").click()
    expect(page.get_by_test_id("frame").first).to_contain_text("node.Periphery")


def test_the_guide_draws_paths_and_colours_the_centre(page, log_in, example_of):
    graph = nx.florentine_families_graph()
    example = example_of(graph, "florentine-families")
    log_in(example)
    _apply_style(page)

    hops = nx.shortest_path_length(graph, example.source, example.target)
    for length in (hops, nx.diameter(graph)):
        frame = _run_next_slide(page)
        expect(frame.locator("g.node")).to_have_count(length + 1)
        expect(frame.locator("g.relationship")).to_have_count(length)

    frame = _run_next_slide(page)
    for fill, vertices in (("#F5A623", nx.center(graph)), ("#1F6FB8", nx.periphery(graph))):
        nodes = frame.locator(f"g.node:has(circle[fill='{fill}'])")
        expect(nodes).to_have_count(len(vertices))
        # Browser cuts a long caption short.
        captions = {text.strip()[:5] for text in nodes.all_text_contents()}
        assert captions == {vertex[:5] for vertex in vertices}

    if screenshot := os.environ.get("WORKBENCH_TEST_SCREENSHOT"):
        frame.get_by_label("Collapse the node properties display").click()
        page.wait_for_timeout(3000)  # The layout settles.
        frame.get_by_label("zoom-to-fit").click()
        page.wait_for_timeout(1000)
        page.screenshot(path=screenshot)


def test_a_route_is_drawn_whose_edges_exist_only_in_a_query(page, log_in, bench, connection):
    graph = co_actors(2000)
    with films(bench):
        log_in(choose_example(connection, QuerySelection(CO_ACTORS, {"before": 2000}, False, None)))
        _apply_style(page)
        _run_next_slide(page)
        frame = _run_next_slide(page)
        expect(frame.locator("g.node")).to_have_count(nx.diameter(graph) + 1)
        expect(frame.locator("g.relationship")).to_have_count(nx.diameter(graph))
        # Browser keeps each drawn relationship, with its two nodes, on its element.
        drawn = frame.locator("g.relationship").evaluate_all(
            "all => all.map(({__data__: r}) => [r.source, r.target].map(n => n.propertyMap.name))"
        )
        route = nx.Graph(drawn)
        assert all(graph.has_edge(*edge) for edge in route.edges)
        assert nx.diameter(route) == nx.diameter(graph)
        assert {"Cy", "Di", "Ed"} < {t.strip() for t in frame.locator("g.node").all_text_contents()}


def test_odd_text_stays_text_and_the_favourites_drop_in(page, log_in, example_of, tmp_path):
    name = "<img src=x onerror=alert(1)> it's `a`; b"
    example = example_of(nx.path_graph(["<b>'</b>", 'a; "\\u0027" onx=1']), name)
    log_in(example)
    expect(page.get_by_test_id("guidesDrawer").locator("h3")).to_have_text(name)
    expect(_run_next_slide(page).locator("g.node")).to_have_count(2)

    queries, style = write_favorites(example, tmp_path)
    page.evaluate(DROP, [queries.name, base64.b64encode(queries.read_bytes()).decode()])
    page.get_by_test_id("navigationFavorites").click()
    page.get_by_text(example.subject.generation.label, exact=True).first.click()
    for lesson in lessons(example):
        expect(page.get_by_text(lesson.title, exact=True)).to_be_visible()

    page.evaluate(DROP, [style.name, base64.b64encode(style.read_bytes()).decode()])
    expect(page.get_by_test_id("frame").first).to_contain_text("node.Periphery")
