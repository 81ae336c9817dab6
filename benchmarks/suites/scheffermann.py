"""Delayed legs on Solomon's instances, against buffered PyVRP and the predator-prey method."""

from dataclasses import dataclass
from functools import partial
from statistics import fmean

import moocore
import numpy as np

from benchmarks.checker import faults
from benchmarks.rival import Buffer, rival_jobs
from benchmarks.running import FRESH_DAYS, Options, in_parallel
from benchmarks.tables import Report, Row, Target
from svrp_core.simulation.kernel.arrays import Doubles

SECONDS = 12
BUFFERS = [Buffer(pace=pace) for pace in (1, 1.05, 1.1, 1.15, 1.2, 1.3)]
QUICK = ("R105", "RC101", "C201", "RC202")
MATCH = 0.999  # the same plan with other departures or in other float sums must count as a match
WEIGHTS = np.geomspace(0.01, 10_000, 241)


@dataclass(frozen=True)
class _Case:
    """Points are rows of distance and delay."""

    name: str
    reported: Doubles  # as the result gives them; a weight picks on these
    ours: Doubles  # on fresh days
    theirs: Doubles
    faults: list[str]

    @property
    def ratio(self) -> float | None:
        """Of the hypervolumes; None when PyVRP found no valid plan."""
        if not len(self.theirs):
            return None
        corner = [1.1 * self.theirs[:, 0].min(), 1.1 * self.theirs[:, 1].max() + 0.1]
        ours, theirs = (moocore.hypervolume(p, ref=corner) for p in (self.ours, self.theirs))
        return float(ours / theirs)


def run(options: Options) -> Report:
    names = [row["instance"] for row in options.table("solomon/reference.csv")]
    cases = in_parallel([partial(_case, options, name) for name in options.select(names, QUICK)])
    ratios = {case.name: case.ratio for case in cases if case.ratio is not None}
    matched = sum(ratio >= MATCH for ratio in ratios.values())
    wanted = f"hypervolume matches or beats PyVRP's (a ratio of {MATCH} or more)"
    targets = [Target(wanted, f"{matched} of {len(ratios)}", matched == len(ratios))]
    if tight := [ratio for name, ratio in ratios.items() if name[:-2] in ("R1", "RC1")]:
        measured = f"{fmean(tight):.3f} on {len(tight)} instances"
        targets.append(
            Target("mean ratio on R1 and RC1 at least 1.15", measured, fmean(tight) >= 1.15)
        )
    classes = []
    for paper in options.table("solomon/scheffermann_tables.csv"):
        members = [case for case in cases if case.name[:-2] == paper["class"]]
        if len(members) == sum(name[:-2] == paper["class"] for name in names):
            classes.append(_class_row(members, paper))
    if classes:
        count = sum(row["dominates"] is True for row in classes)
        wanted = "in each class, one weight on delay dominates the predator-prey averages"
        targets.append(Target(wanted, f"{count} of {len(classes)} classes", count == len(classes)))
    return Report(
        "Scheffermann, Bender and Cardeneo: delayed legs",
        f"{options.budget(SECONDS, 1)}; delays on {FRESH_DAYS:,} fresh days. PyVRP splits that "
        "time over legs slowed by 0, 5, 10, 15, 20 and 30%. The hypervolume's corner is 1.1 times "
        "its least distance, and 1.1 times its greatest delay plus 0.1. Only whole classes are "
        "compared with the paper.",
        [[_row(case) for case in cases], classes],
        targets,
        [fault for case in cases for fault in case.faults],
    )


def _case(options: Options, name: str) -> _Case:
    problem = options.load(f"solomon/{name}.txt", "scheffermann")
    ours = options.solve(problem, SECONDS, 1).plans
    theirs = [plan for job in rival_jobs(options, problem, BUFFERS, SECONDS) if (plan := job())]
    points = np.array(
        [
            (outcome.daily["distance"].mean(), outcome.daily["window_penalty"].mean())
            for outcome in options.rescore(problem, [*ours, *theirs])
        ]
    )
    reported = np.array([(p.figure("distance"), p.figure("window_penalty")) for p in ours])
    return _Case(name, reported, points[: len(ours)], points[len(ours) :], faults(problem, ours))


def _row(case: _Case) -> Row:
    ours = case.ours.min(axis=0)
    theirs = case.theirs.min(axis=0) if len(case.theirs) else (None, None)
    return {
        "instance": case.name,
        "hypervolume % of PyVRP's": case.ratio and 100 * case.ratio,
        "plans": len(case.ours),
        "least distance": ours[0],
        "PyVRP's least distance": theirs[0],
        "least delay": ours[1],
        "PyVRP's least delay": theirs[1],
    }


def _class_row(cases: list[_Case], paper: dict[str, str]) -> Row:
    """The averages under the weight that beats the paper's, or that comes closest."""
    theirs = np.array([float(paper[f"predator_prey_{name}"]) for name in ("distance", "delay")])
    means = np.array(
        [
            np.mean([case.ours[(case.reported @ (1, weight)).argmin()] for case in cases], axis=0)
            for weight in WEIGHTS
        ]
    )
    best = int((means / theirs).max(axis=1).argmin())
    return {
        "class": paper["class"],
        "weight": WEIGHTS[best],
        "distance": means[best, 0],
        "paper's distance": theirs[0],
        "delay": means[best, 1],
        "paper's delay": theirs[1],
        "dominates": bool((means[best] <= theirs).all()),
    }
