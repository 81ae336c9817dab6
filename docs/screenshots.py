"""Walks the session of guide.md in Chromium and saves its images: `python -m docs.screenshots`."""

from pathlib import Path

from playwright.sync_api import Page

from benchmarks.browsing import browser_tab, drag_slider, open_step, served, settle
from svrp_core.formats.samples import load_sample
from svrp_core.model.search_settings import SearchSettings
from svrp_core.workspace.sessions import new_session

IMAGES = Path(__file__).parent / "images"


def main() -> None:
    IMAGES.mkdir(exist_ok=True)
    with served() as address, browser_tab() as page:
        page.goto(address)
        for step in (_set_up, _choose, _inspect, _stress):
            step(page)
        open_step(page, "Export")
        _save(page, "export")
        open_step(page, "Replan")
        _save(page, "replan")
        _queue(page, address)


def _set_up(page: Page) -> None:
    _press(page, "See its customers first")
    _save(page, "customers")
    open_step(page, "Uncertainty")
    _save(page, "uncertainty")
    open_step(page, "Solve")
    _press(page, "play_arrow")
    page.get_by_text("The recommended plan uses").wait_for()
    _save(page, "solve")


def _choose(page: Page) -> None:
    open_step(page, "Trade-offs")
    _save(page, "trade-offs")


def _inspect(page: Page) -> None:
    open_step(page, "Routes")
    _save(page, "routes")
    _press(page, "Worst day")
    page.get_by_role("combobox", name="Route", exact=True).click()
    page.get_by_role("option", name="van-1", exact=True).click()
    settle(page)
    page.locator(".st-key-timeline").evaluate("chart => chart.scrollIntoView({block: 'end'})")
    _save(page, "timeline")


def _stress(page: Page) -> None:
    open_step(page, "Stress test")
    _press(page, "What if")
    drag_slider(page.locator(".st-key-shock-demand"), 0.4)  # +10%
    page.keyboard.press("Escape")
    _save(page, "stress-test")


def _queue(page: Page, address: str) -> None:
    """Two more samples are solved at once, so that one has to wait."""
    for name in ("service-round", "heating-oil"):
        session = new_session(load_sample(name))
        session.start_run(SearchSettings(time_limit=600))
    page.goto(f"{address}/Solve?session={session.id}")
    page.get_by_text("in the queue").wait_for()
    page.wait_for_timeout(1000)
    page.screenshot(path=IMAGES / "queue.png")
    page.goto(address)
    page.get_by_role("button", name="More").last.click()
    _save(page, "home")


def _press(page: Page, text: str) -> None:
    page.locator("button").filter(has_text=text, visible=True).click()
    page.wait_for_timeout(1000)


def _save(page: Page, name: str) -> None:
    page.mouse.move(1360, 700)  # so that nothing is hovered over
    settle(page)
    page.wait_for_timeout(1000)  # popovers and tooltips fade
    page.screenshot(path=IMAGES / f"{name}.png")


if __name__ == "__main__":
    main()
