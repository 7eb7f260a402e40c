"""The interactive page, in a real Chromium that is offline."""

import networkx as nx
from playwright.sync_api import expect, sync_playwright

from tests.programs import CHROMIUM

MARKUP = "</script><img src=x onerror=hit=1>"
NAMES = [MARKUP, "$$x^2$$", "@id{safe} $x", "<!--<script>", "&lt; {{ 1 }}", "東京"]
DATA = "name => Bokeh.documents[0].get_model_by_name(name).data"
LABEL_COUNT = f"({DATA})('labels').text.length"


def wait_until(page, condition):
    """Playwright's own wait evaluates text in the page, which the page's policy forbids."""
    for _ in range(400):
        if page.evaluate(f"Boolean(window.Bokeh?.documents.length && {condition})"):
            return
        page.wait_for_timeout(50)
    raise AssertionError(condition)


@CHROMIUM.needed
def test_the_page_works_offline_and_names_stay_text(bench, tmp_path):
    source = nx.path_graph(NAMES, nx.DiGraph)
    source.name = MARKUP
    out = tmp_path / "page.html"
    colors = {name: name for name in NAMES}
    bench.read_graph(source).draw(out, color=colors, size="degree", path=NAMES[:2])
    requests, errors = [], []
    with sync_playwright() as playwright:
        flags = ["--disable-gpu", "--disable-background-networking"]
        browser = playwright.chromium.launch(executable_path=CHROMIUM.require(), args=flags)
        page = browser.new_context(offline=True).new_page()
        page.on("request", lambda request: requests.append(request.url))
        page.on("pageerror", lambda error: errors.append(error))
        # A request that the page's policy blocks is reported as an error on the console.
        page.on("console", lambda line: line.type == "error" and errors.append(line.text))
        page.goto(out.as_uri())
        wait_until(page, f"{LABEL_COUNT} === {len(NAMES)}")
        assert sorted(page.evaluate(DATA, "labels")["text"]) == sorted(NAMES)
        assert len(page.evaluate(DATA, "arrows")["x"]) == len(source.edges)
        expect(page.locator("header")).to_contain_text("A shortest path from </script><img")

        page.get_by_role("combobox").fill("onerror")
        page.keyboard.press("Enter")
        wait_until(page, f"{LABEL_COUNT} === 2")
        assert page.evaluate(DATA, "labels")["text"] == NAMES[:2]

        # The search has put the vertex in the middle of the plot.
        box = page.locator("#plot").bounding_box()
        x, y = box["x"] + box["width"] / 2 + 15, box["y"] + box["height"] / 2
        page.mouse.move(x, y, steps=2)
        expect(page.locator(".bk-tooltip-row-value").first).to_have_text(MARKUP)
        page.mouse.click(x, y + 200)
        wait_until(page, f"{LABEL_COUNT} > 2")
        page.wait_for_timeout(350)  # Otherwise the two clicks count as a double click.
        page.mouse.click(x, y)
        wait_until(page, f"{LABEL_COUNT} === 2")

        page.get_by_role("combobox").fill("nobody")
        page.keyboard.press("Enter")
        expect(page.get_by_role("status")).to_contain_text("No vertex")
        assert page.locator("img").count() == 0
        assert page.evaluate("window.hit") is None
        browser.close()
    assert [url for url in requests if not url.startswith("data:")] == [out.as_uri()]
    assert errors == []
