"""Walks the session of guide.md in Chromium and saves its images: `python -m docs.screenshots`."""

from pathlib import Path

from playwright.sync_api import Page

from benchmarks.browsing import browser_tab, drag_slider, served, settle

IMAGES = Path(__file__).parent / "images"


def main() -> None:
    IMAGES.mkdir(exist_ok=True)
    with served() as address, browser_tab() as page:
        page.goto(address)
        for step in (_set_up, _choose, _inspect, _stress):
            step(page)
        _open(page, "Export")
        _save(page, "export")


def _set_up(page: Page) -> None:
    _press(page, "See its customers first")
    _save(page, "customers")
    _open(page, "Uncertainty")
    _save(page, "uncertainty")
    _open(page, "Solve")
    _press(page, "play_arrow")
    page.get_by_text("The recommended plan uses").wait_for()
    _save(page, "solve")


def _choose(page: Page) -> None:
    _open(page, "Trade-offs")
    _save(page, "trade-offs")


def _inspect(page: Page) -> None:
    _open(page, "Routes")
    _save(page, "routes")
    _press(page, "Worst day")
    page.get_by_role("combobox", name="Route", exact=True).click()
    page.get_by_role("option", name="van-1", exact=True).click()
    settle(page)
    page.locator(".st-key-timeline").evaluate("chart => chart.scrollIntoView({block: 'end'})")
    _save(page, "timeline")


def _stress(page: Page) -> None:
    _open(page, "Stress test")
    _press(page, "What if")
    drag_slider(page.locator(".st-key-shock-demand"), 0.4)  # +10%
    page.keyboard.press("Escape")
    _save(page, "stress-test")


def _open(page: Page, title: str) -> None:
    page.get_by_test_id("stSidebar").get_by_role("link", name=title).click()
    page.get_by_role("heading", name=title, exact=True).wait_for()
    settle(page)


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
