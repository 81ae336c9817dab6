"""Timing, inside the browser, from a click or a slide until its answer is drawn."""

from playwright.sync_api import Page

from benchmarks.browsing import DRAWN, drag_slider, settle, sidebar_link
from svrp_core.decision.preferences import Preferences, recommended
from svrp_core.model.result import Result
from svrp_core.workspace.sessions import new_session

# Runs in the browser: seconds from the next release of the mouse until `changed` and all is drawn.
_STOPWATCH = """(changed) => {
  const [isChanged, isDrawn] = [eval(changed), DRAWN];
  window.seconds = null;
  addEventListener("pointerup", ({ timeStamp }) => {
    const look = () => isChanged() && isDrawn()
      ? (window.seconds = (performance.now() - timeStamp) / 1000) : requestAnimationFrame(look);
    look();
  }, { once: true, capture: true });
}""".replace("DRAWN", DRAWN)
_TITLE_IS = """() => document.querySelector('[data-testid="stMain"] h1')?.innerText === "TITLE" """
_SLIDER_ANSWERED = """(() => {
  const headline = () => document.querySelector(".st-key-answer h3")?.innerText;
  const star = () => JSON.stringify(document.querySelector(".st-key-front .js-plotly-plot")
    ?.data?.find((trace) => trace.name === "Recommended").x);
  const before = [headline(), star()];
  return () => [headline(), star()].every((now, at) => now && now !== before[at]);
})()"""


def enter_solved_session(page: Page, address: str, result: Result) -> None:
    """A new session, for which the server has cached nothing."""
    session = new_session(result.problem)
    session.add_result(result)
    page.goto(f"{address}/?session={session.id}")
    settle(page)


def begin_opening(page: Page, title: str) -> None:
    page.evaluate(_STOPWATCH, _TITLE_IS.replace("TITLE", title))
    sidebar_link(page, title).click()


def begin_sliding(page: Page, end: int) -> None:
    """On Trade-offs, λ goes to the slider's left end (0) or its right (1)."""
    page.evaluate(_STOPWATCH, _SLIDER_ANSWERED)
    drag_slider(page.get_by_test_id("stSlider"), end)


def slider_ends(result: Result) -> list[int]:
    """In an order in which each changes the answer. Empty when one plan wins at both."""
    left, right = (recommended(result, Preferences(weight=weight)) for weight in (0, 5))
    if left == right:
        return []
    return [1, 0] if left == result.recommended else [0, 1]


def seconds_taken(page: Page) -> float | None:
    """None while the answer is still to come."""
    seconds: float | None = page.evaluate("window.seconds")
    return seconds


def wait_for_seconds(page: Page) -> float:
    return float(page.wait_for_function("window.seconds", polling=100).json_value())
