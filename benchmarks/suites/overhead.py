"""What plain problems pay for features that they don't use, against another checkout."""

import json
import os
import subprocess
import sys
from pathlib import Path

from benchmarks import workload
from benchmarks.running import NothingSelectedError, Options, gap
from benchmarks.tables import Report, Row, Target

_ROUNDS = 9  # a shared machine slows single runs by half at times
_THIS_CHECKOUT = Path(__file__).resolve().parents[2]


def run(options: Options) -> Report:
    options.select(["plain-100"], quick=["plain-100"])
    if options.against is None:
        raise NothingSelectedError
    checkouts = [options.against.resolve(), _THIS_CHECKOUT] * _ROUNDS
    runs = [_seconds(checkout, options.scale) for checkout in checkouts]
    rows: list[Row] = []
    slower = {}
    for part in runs[0]:
        theirs, ours = (min(seconds[part] for seconds in runs[turn::2]) for turn in (0, 1))
        slower[part] = gap(ours, theirs)
        rows.append({"work": part, "other, s": theirs, "this, s": ours, "slower %": slower[part]})
    return Report(
        "Plain problems, against another checkout",
        "CPU time for fixed work on 100 customers with one worker. The checkouts take turns, and "
        f"each one's fastest of {_ROUNDS} runs counts.",
        [rows],
        [
            Target(f"{part}: at most 5% slower", f"{by:+.1f}%", by <= 5)
            for part, by in slower.items()
        ],
    )


def _seconds(checkout: Path, scale: float) -> dict[str, float]:
    printed = subprocess.check_output(
        [sys.executable, "-P", workload.__file__, str(scale)],
        env=os.environ | {"PYTHONPATH": str(checkout)},
    )
    measured = json.loads(printed)
    if Path(measured["package"]).parents[1] != checkout:
        raise RuntimeError(f"Python ran {measured['package']}, which is not from {checkout}.")
    return dict(measured["seconds"])
