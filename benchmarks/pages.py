"""How fast the pages open and the λ slider answers: `python -m benchmarks.pages`."""

import sys
from statistics import median
from typing import Literal, NamedTuple

import cyclopts

from benchmarks import stopwatch
from benchmarks.browsing import STEPS, browser_tab, open_step, served
from benchmarks.crowd import crowd_report
from benchmarks.tables import Report, Row, Target, hardware_line
from svrp_core.formats.samples import load_sample
from svrp_core.model.result import Result
from svrp_core.model.search_settings import SearchSettings
from svrp_core.solver import solve

_SLIDES = 10
_READING_MS = 1500  # between one action and the next


class Limits(NamedTuple):
    page: float
    slider: float


LIMITS = {"grocery": Limits(1, 0.3), "parcels-1000": Limits(3, 1)}


def main(
    *,
    samples: tuple[str, ...] = tuple(LIMITS),
    seconds: float = 30,
    repeats: int = 3,
    only: Literal["alone", "crowd"] | None = None,
) -> None:
    """Solve each sample for `seconds`, then time every page in Chromium.

    First one user is alone. Then five share the server, on the first sample.
    """
    settings = SearchSettings(time_limit=seconds, baseline=True)
    needed = samples[:1] if only == "crowd" else samples
    results = {sample: solve(load_sample(sample), settings) for sample in needed}
    reports = [] if only == "crowd" else [_alone_report(results, repeats)]
    if only != "alone":
        reports.append(crowd_report(results[samples[0]], repeats))
    print(*(report.markdown() for report in reports), sep="\n")
    sys.exit(not all(report.met for report in reports))


def _alone_report(results: dict[str, Result], repeats: int) -> Report:
    rows: list[Row] = []
    targets: list[Target] = []
    for sample, result in results.items():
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
    return Report("Pages", method, [rows], targets)


def _measure(result: Result, repeats: int) -> tuple[dict[str, list[float]], list[float]]:
    openings: dict[str, list[float]] = {title: [] for title in STEPS}
    slides = []
    with served() as address, browser_tab() as page:
        for _ in range(1 + repeats):
            stopwatch.enter_solved_session(page, address, result)
            for title in STEPS:
                page.wait_for_timeout(_READING_MS)
                stopwatch.begin_opening(page, title)
                openings[title].append(stopwatch.wait_for_seconds(page))
        open_step(page, "Trade-offs")
        for end in stopwatch.slider_ends(result) * (_SLIDES // 2):
            page.wait_for_timeout(_READING_MS)
            stopwatch.begin_sliding(page, end)
            slides.append(stopwatch.wait_for_seconds(page))
    return openings, slides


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
