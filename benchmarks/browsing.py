"""The dashboard in a real Chromium that can reach nothing but loopback."""

import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import BrowserContext, Locator, Page, ViewportSize, sync_playwright

from benchmarks.serving import Server, svrp_command
from svrp_core.dashboard.parts.frame import PAGES

STEPS = tuple(title for title in PAGES if title != "Home")
_PATIENCE_MS = 180_000
_SCREEN: ViewportSize = {"width": 1366, "height": 768}
# Every other name and address fails to resolve. Playwright's routes would turn the cache off.
_ONLY_LOOPBACK = ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--no-proxy-server"]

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
def chromium() -> Iterator[BrowserContext]:
    """A profile on disk, so that its tabs load the pages' code from a cache, as a user's do."""
    installed = shutil.which("chromium") or shutil.which("chromium-browser")
    with (
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder,
        sync_playwright() as playwright,
    ):
        profile = playwright.chromium.launch_persistent_context(
            folder, executable_path=installed, args=_ONLY_LOOPBACK, viewport=_SCREEN
        )
        profile.set_default_timeout(_PATIENCE_MS)
        yield profile
        profile.close()


def new_tab(profile: BrowserContext) -> Page:
    """Another user's tab, which shares nothing with the profile's. Close its context after use."""
    assert profile.browser
    context = profile.browser.new_context(viewport=_SCREEN)
    context.set_default_timeout(_PATIENCE_MS)
    return context.new_page()


@contextmanager
def browser_tab() -> Iterator[Page]:
    with chromium() as profile:
        yield profile.new_page()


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
