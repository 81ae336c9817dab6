"""The dashboard in a real Chromium, with a scratch folder of saved work and no network."""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from urllib.parse import urlsplit

from playwright.sync_api import Locator, Page, sync_playwright

_PATIENCE_SECONDS = 180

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
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
        os.environ |= {"SVRP_HOME": home, "SVRP_TILES": "off"}
        command = [sys.executable, "-m", "svrp_core", "--port", str(port), "--no-browser"]
        with subprocess.Popen(command, stdout=subprocess.DEVNULL) as server:
            try:
                _await_port(port)
                yield f"http://127.0.0.1:{port}"
            finally:
                server.terminate()


@contextmanager
def browser_tab() -> Iterator[Page]:
    installed = shutil.which("chromium") or shutil.which("chromium-browser")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=installed)
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        page.set_default_timeout(1000 * _PATIENCE_SECONDS)
        page.route(lambda url: urlsplit(url).hostname != "127.0.0.1", lambda route: route.abort())
        yield page
        browser.close()


def settle(page: Page) -> None:
    page.wait_for_timeout(600)  # an edit takes a moment to start the script
    page.wait_for_function(DRAWN)
    page.get_by_text("Preparing the solver").wait_for(state="hidden")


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


def _await_port(port: int) -> None:
    for _ in range(10 * _PATIENCE_SECONDS):
        with suppress(OSError), socket.create_connection(("127.0.0.1", port)):
            return
        time.sleep(0.1)
    raise TimeoutError(f"The dashboard didn't start on port {port}.")
