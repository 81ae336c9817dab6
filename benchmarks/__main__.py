"""Run the benchmark suites and print their tables as Markdown."""

import argparse
import json
import os
import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import asdict
from pathlib import Path

from benchmarks.running import NothingSelectedError, Options
from benchmarks.suites import (
    cheong,
    deterministic,
    fleets,
    large,
    overhead,
    oyola,
    poisson,
    replan,
    sample,
    scheffermann,
    sorensen,
    stress,
    workers,
)
from benchmarks.tables import Report, Row, hardware_line, markdown_table
from svrp_core.model.base import InputError
from svrp_core.solver import warm_up

SUITES: dict[str, Callable[[Options], Report]] = {
    "poisson": poisson.return_trips,
    "refill": poisson.early_refills,
    "sorensen-demand": sorensen.uncertain_demand,
    "sorensen-customers": sorensen.uncertain_customers,
    "oyola": oyola.run,
    "scheffermann": scheffermann.run,
    "cheong": cheong.run,
    "x": deterministic.capacities,
    "gh": deterministic.windows,
    "xxl": deterministic.very_large,
    "large": large.uncertain_demand,
    "scaling": large.scaling,
    "fleets": fleets.run,
    "replan": replan.run,
    "overhead": overhead.run,
    "sample": sample.run,
    "stress": stress.run,
    "workers": workers.run,
}


def main(arguments: Sequence[str] | None = None) -> int:
    """Exits with 1 when a plan of ours is invalid, and with 2 on bad input. A miss is no error."""
    given = _parser().parse_args(arguments)
    options = Options(
        given.data,
        given.quick,
        tuple(given.instances),
        given.seed,
        given.scale,
        given.pyvrp_cache,
        given.against,
    )
    try:
        reports = _run(given.only, options, given.out)
    except (InputError, FileNotFoundError) as error:
        print(f"{error}\nIs {options.data} the folder of benchmark files?", file=sys.stderr)
        return 2
    if not reports:
        unknown = f"No suite has an instance {', '.join(options.instances)}."
        print(unknown if options.instances else "overhead needs --against.", file=sys.stderr)
        return 2
    summary: list[Row] = [
        {
            "suite": name,
            "targets met": f"{sum(t.met for t in report.targets)} of {len(report.targets)}",
            "invalid plans": len(report.faults),
        }
        for name, report in reports.items()
    ]
    print(f"## Summary\n\n{markdown_table(summary)}")
    return int(any(report.faults for report in reports.values()))


def _run(names: Sequence[str], options: Options, out: Path | None) -> dict[str, Report]:
    heading = f"{hardware_line()} Seed {options.seed}; PyVRP's runs count up from it."
    if options.quick or options.instances or options.scale != 1:
        heading += " This is a partial run: the targets are set for all instances at full time."
    print(f"# Benchmarks\n\n{heading}\n", flush=True)
    warm_up()  # once, so that every process finds the cache
    reports: dict[str, Report] = {}
    for name in names:
        began = time.monotonic()
        try:
            reports[name] = SUITES[name](options)
        except NothingSelectedError:
            continue
        print(reports[name].markdown(), flush=True)
        print(f"{name} took {time.monotonic() - began:.0f} s", file=sys.stderr)
        if out:
            suites = {name: asdict(report) for name, report in reports.items()}
            content = {"hardware": hardware_line(), "options": asdict(options), "suites": suites}
            out.write_text(json.dumps(content, indent=1, default=str), "utf-8")
    return reports


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    add = parser.add_argument
    add(
        "data", type=Path, help="the folder that holds vrpsd/, cmt/, solomon/, x/, gh/ and the rest"
    )
    add("--quick", action="store_true", help="a few instances of each suite, at full time")
    add(
        "--only",
        nargs="+",
        choices=SUITES,
        default=list(SUITES),
        metavar="SUITE",
        help=", ".join(SUITES),
    )
    add("--instances", nargs="+", default=[], metavar="NAME", help="such as CMT5 or R101/s1/17")
    add("--seed", type=int, default=0)
    add("--scale", type=_positive, default=1.0, help="a factor on every time limit")
    add("--pyvrp-cache", type=Path, metavar="FOLDER", help="keep PyVRP's plans, and reuse them")
    add("--against", type=_checkout, metavar="CHECKOUT", help="for the suite overhead")
    add("--out", type=Path, metavar="FILE.json", help="also write the tables here")
    return parser


def _checkout(text: str) -> Path:
    if not (Path(text) / "svrp_core").is_dir():
        raise argparse.ArgumentTypeError("must be a checkout of this project")
    return Path(text)


def _positive(text: str) -> float:
    if not float(text) > 0:
        raise argparse.ArgumentTypeError("must be above 0")
    return float(text)


if __name__ == "__main__":
    os.environ["OPENBLAS_NUM_THREADS"] = "1"  # a one-core job's process must stay on one core
    sys.exit(main())
