"""How fast the pages open and the λ slider answers: `python -m benchmarks.pages`."""

import sys
from statistics import median
from typing import NamedTuple

import cyclopts
from playwright.sync_api import Locator, Page

from benchmarks.browsing import DRAWN, browser_tab, drag_slider, served, settle
from benchmarks.tables import Report, Row, Target, hardware_line
from svrp_core.decision.preferences import Preferences, recommended
from svrp_core.formats.samples import load_sample
from svrp_core.model.result import Result
from svrp_core.model.search_settings import SearchSettings
from svrp_core.solver import solve
from svrp_core.workspace.sessions import new_session

PAGES = (
    "Customers",
    "Uncertainty",
    "Solve",
    "Trade-offs",
    "Routes",
    "Stress test",
    "Replan",
    "Export",
)
_SLIDES = 10
_READING_MS = 1500  # between one action and the next


class Limits(NamedTuple):
    page: float
    slider: float


LIMITS = {"grocery": Limits(1, 0.3), "parcels-1000": Limits(3, 1)}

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


def main(
    *, samples: tuple[str, ...] = tuple(LIMITS), seconds: float = 30, repeats: int = 3
) -> None:
    """Solve each sample for `seconds`, then time every page in Chromium."""
    rows: list[Row] = []
    targets: list[Target] = []
    for sample in samples:
        result = solve(load_sample(sample), SearchSettings(time_limit=seconds, baseline=True))
        openings, slides = _measure(result, repeats)
        rows += [
            {"sample": sample, "page": title, "first, s": first, "later, s": median(later)}
            for title, (first, *later) in openings.items()
        ]
        targets += _targets(sample, len(result.plans), openings, slides)
    method = (
        "Seconds from a click until the script has ended and every chart, table and map is drawn, "
        "in Chromium at 1366×768. *First* is a page's first visit after the server and the browser "
        f"started. *Later* is the median of {repeats} first visits in new sessions, so nothing is "
        f"cached. The slider goes {_SLIDES} times from end to end. {hardware_line(['streamlit'])}"
    )
    report = Report("Pages", method, [rows], targets)
    print(report.markdown())
    sys.exit(not report.met)


def _measure(result: Result, repeats: int) -> tuple[dict[str, list[float]], list[float]]:
    openings: dict[str, list[float]] = {title: [] for title in PAGES}
    with served() as address, browser_tab() as page:
        for _ in range(1 + repeats):
            session = new_session(result.problem)
            session.add_result(result)
            page.goto(f"{address}/?session={session.id}")
            settle(page)
            for title in PAGES:
                openings[title].append(_open(page, title))
        _open(page, "Trade-offs")
        return openings, _slide(page, result)


def _open(page: Page, title: str) -> float:
    link = page.get_by_test_id("stSidebar").get_by_role("link", name=title)
    return _timed(page, link, _TITLE_IS.replace("TITLE", title))


def _slide(page: Page, result: Result) -> list[float]:
    """Empty when one plan wins at both ends, as the page then has nothing to change."""
    ends = [recommended(result, Preferences(weight=weight)) for weight in (0, 5)]
    if ends[0] == ends[1]:
        return []
    slider, first = page.get_by_test_id("stSlider"), int(ends[0] == result.recommended)
    return [_timed(page, slider, _SLIDER_ANSWERED, (first + n) % 2) for n in range(_SLIDES)]


def _timed(page: Page, target: Locator, changed: str, slider_end: int | None = None) -> float:
    page.wait_for_timeout(_READING_MS)
    page.evaluate(_STOPWATCH, changed)
    if slider_end is None:
        target.click()
    else:
        drag_slider(target, slider_end)
    return float(page.wait_for_function("window.seconds", polling=100).json_value())


def _targets(
    sample: str, plans: int, openings: dict[str, list[float]], slides: list[float]
) -> list[Target]:
    limits = LIMITS.get(sample, LIMITS["grocery"])
    targets = []
    for visit, times in (
        ("first", {title: times[0] for title, times in openings.items()}),
        ("later", {title: median(times[1:]) for title, times in openings.items()}),
    ):
        slowest = max(times, key=times.__getitem__)
        wanted = f"{sample}: every page opens within {limits.page:g} s, {visit} visit"
        measured = f"{times[slowest]:.2f} s ({slowest})"
        targets.append(Target(wanted, measured, times[slowest] <= limits.page))
    wanted = f"{sample}, {plans} plans: the slider answers within {limits.slider:g} s"
    if not slides:
        return [*targets, Target(wanted, "not measured: one plan wins at every λ", False)]
    measured = f"median {median(slides):.2f} s, slowest {max(slides):.2f} s"
    return [*targets, Target(wanted, measured, median(slides) <= limits.slider)]


if __name__ == "__main__":
    cyclopts.run(main)
