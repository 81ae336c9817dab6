"""How long the first compilation and the first plan take: `python -m benchmarks.starting`."""

import os
import subprocess
import sys
import tempfile
import time
from statistics import median

from benchmarks.browsing import browser_tab, served, settle
from benchmarks.tables import Report, Row, Target, hardware_line

_REPEATS = 3


def main() -> None:
    compiling, first_plans = _seconds_to_compile(), _seconds_to_first_plan()
    rows: list[Row] = [
        {"step": "compiling with an empty cache, imports included", "seconds": compiling},
        {"step": "from Solve to the first plan, median", "seconds": median(first_plans)},
    ]
    targets = [
        Target("the first compilation takes under 90 s", f"{compiling:.0f} s", compiling < 90),
        Target(
            "the first plan shows within 3 s", f"{max(first_plans):.2f} s", max(first_plans) <= 3
        ),
    ]
    method = f"The first sample in Chromium, {_REPEATS} times. {hardware_line(['numba'])}"
    report = Report("Starting", method, [rows], targets)
    print(report.markdown())
    sys.exit(not report.met)


def _seconds_to_compile() -> float:
    command = [sys.executable, "-c", "from svrp_core.solver import warm_up; warm_up()"]
    with tempfile.TemporaryDirectory() as cache:
        began = time.monotonic()
        subprocess.run(command, env=os.environ | {"SVRP_CACHE": cache}, check=True)
        return time.monotonic() - began


def _seconds_to_first_plan() -> list[float]:
    seconds = []
    with served() as address, browser_tab() as page:
        for _ in range(_REPEATS):
            page.goto(address)
            page.get_by_role("button", name="Plan this sample").click()
            page.get_by_role("heading", name="Solve", exact=True).wait_for()
            page.get_by_text("Preparing the solver").wait_for(state="hidden")
            settle(page)
            began = time.monotonic()
            page.locator("button").filter(has_text="play_arrow", visible=True).click()
            page.locator(".scatterlayer .point").first.wait_for()
            seconds.append(time.monotonic() - began)
            page.get_by_role("button", name="Stop").click()
            page.get_by_text("The recommended plan uses").wait_for()
    return seconds


if __name__ == "__main__":
    main()
