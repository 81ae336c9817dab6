"""Rerun each paper's main experiment, and print the tables as Markdown."""

import argparse
import os
import sys
from collections.abc import Callable, Sequence
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # idle threads would count as CPU time

from benchmarks.papers import cheong, nahum, oyola, scheffermann, sorensen
from benchmarks.running import NothingSelectedError, Options
from benchmarks.tables import Report, hardware_line
from svrp_core.model.base import InputError

EXPERIMENTS: dict[str, Callable[[Options], Report]] = {
    "cheong": cheong.run,
    "sorensen-demand": sorensen.table_3,
    "sorensen-customers": sorensen.table_4,
    "oyola": oyola.run,
    "scheffermann-tables": scheffermann.tables,
    "scheffermann-fronts": scheffermann.fronts,
    "nahum": nahum.run,
}


def main(arguments: Sequence[str] | None = None) -> int:
    """Exits with 1 when a plan is invalid, and with 2 on bad input. A miss is no error."""
    parser = argparse.ArgumentParser("python -m benchmarks.papers", description=__doc__)
    parser.add_argument("data", type=Path, help="the folder that holds cmt/, dt86/ and solomon/")
    parser.add_argument("--only", nargs="+", choices=EXPERIMENTS, default=list(EXPERIMENTS))
    parser.add_argument("--quick", action="store_true", help="one instance each, and short runs")
    parser.add_argument("--instances", nargs="+", default=(), help="such as CMT5 or R101/s1/17")
    parser.add_argument("--seed", type=int, default=0)
    given = parser.parse_args(arguments)
    options = Options(given.data, given.quick, tuple(given.instances), given.seed)
    print(f"# The papers' experiments\n\n{hardware_line(('numba', 'numpy'))} Seed {given.seed}.\n")
    reports = []
    for name in given.only:
        try:
            reports.append(EXPERIMENTS[name](options))
        except NothingSelectedError:
            continue
        except (InputError, FileNotFoundError) as error:
            parser.error(f"{error}\nIs {given.data} the folder of benchmark files?")
        print(reports[-1].markdown(), flush=True)
    if not reports:
        parser.error(f"No experiment has an instance {', '.join(given.instances)}.")
    return int(any(report.faults for report in reports))


if __name__ == "__main__":
    sys.exit(main())
