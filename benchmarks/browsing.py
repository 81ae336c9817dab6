"""The dashboard in a real Chromium that can reach nothing but loopback."""

import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlsplit

from playwright.sync_api import Browser, Locator, Page, Route, sync_playwright

from benchmarks.serving import Server, svrp_command
from svrp_core.dashboard.frame import PAGES

STEPS = tuple(title for title in PAGES if title != "Home")
_PATIENCE_MS = 180_000
# Routes catch what pages ask for. This also stops what Chromium itself would.
_NO_LOOKUPS = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"

# True once the page's script has ended and its charts, tables and maps are on the screen.
DRAWN = """() => {
  const all = (query) => [...document.querySelectorAll(query)].filter((e) => e.checkVisibility());
  return all('[data-test-script-state="notRunning"] [data-testid="stMain"] h1').length > 0
    && !all('[data-stale="true"], [data-testid="stSkeleton"]').length
    && all('[data-testid="stPlotlyChart"]').every((chart) => chart.querySelector(".xy"))
    && all('[data-testid="stDataFrame"]').every((table) => table.querySelector("canvas"))
    && all("iframe").every((map) => map.contentDocument?.querySelector(".depot"));
}"""


@contextmanager
def served() -> Iterator[str]:
    """Start `svrp`, and give its address. Sessions that are made meanwhile are the server's."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
        os.environ["SVRP_HOME"] = home
        with Server(Path(home), svrp_command(), {"SVRP_TILES": "off"}) as server:
            yield server.url().rstrip("/")


@contextmanager
def chromium() -> Iterator[Browser]:
    installed = shutil.which("chromium") or shutil.which("chromium-browser")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=installed, args=[_NO_LOOKUPS])
        yield browser
        browser.close()


def new_tab(browser: Browser, blocked: list[str] | None = None) -> Page:
    """A tab that shares nothing with others. Its non-local requests fail, and go in `blocked`."""

    def block(route: Route) -> None:
        if blocked is not None:
            blocked.append(route.request.url)
        route.abort()

    context = browser.new_context(viewport={"width": 1366, "height": 768})
    context.set_default_timeout(_PATIENCE_MS)
    context.route(lambda url: urlsplit(url).hostname != "127.0.0.1", block)
    return context.new_page()


@contextmanager
def browser_tab() -> Iterator[Page]:
    with chromium() as browser:
        yield new_tab(browser)


def settle(page: Page) -> None:
    page.wait_for_timeout(600)  # an edit takes a moment to start the script
    page.wait_for_function(DRAWN)
    page.get_by_text("Preparing the solver").wait_for(state="hidden")


def sidebar_link(page: Page, title: str) -> Locator:
    return page.get_by_test_id("stSidebar").get_by_role("link", name=title)


def open_step(page: Page, title: str) -> None:
    sidebar_link(page, title).click()
    page.get_by_role("heading", name=title, exact=True, level=1).wait_for()
    settle(page)


def drag_slider(slider: Locator, share: float) -> None:
    """Drag the thumb of a Streamlit slider to `share` of its way."""
    thumb = slider.get_by_test_id("stSliderThumbValue").locator("..")
    thumb.hover()
    box, start, mouse = slider.bounding_box(), thumb.bounding_box(), slider.page.mouse
    assert box is not None
    assert start is not None
    mouse.down()
    mouse.move(box["x"] + share * box["width"], start["y"] + start["height"] / 2, steps=3)
    mouse.up()
