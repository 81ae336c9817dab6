"""Sörensen and Sevaux's Tables 3 and 4 on the CMT instances."""

from statistics import fmean

from benchmarks.checker import faults
from benchmarks.papers.trials import HOW, fresh, run_default, run_method
from benchmarks.running import Options, gap
from benchmarks.tables import Report, Row, Target
from svrp_core.simulation.simulator import Simulator

WITHOUT_ROUTE_LIMIT = ("CMT1", "CMT2", "CMT3", "CMT4", "CMT5", "CMT11", "CMT12")


def table_3(options: Options) -> Report:
    return _run(options, "Table 3, uncertain demand and legs", "demand")


def table_4(options: Options) -> Report:
    return _run(options, "Table 4, uncertain customers", "customers")


def _run(options: Options, title: str, kind: str) -> Report:
    published = {
        row["instance"]: float(row[f"paper_{kind}_cost"])
        for row in options.table("cmt/sorensen_tables.csv")
    }
    rows: list[Row] = []
    gaps, invalid = {}, []
    for name in options.select(published, quick=["CMT1"]):
        problem = options.load(f"cmt/{name}.vrp", f"sorensen-{kind}")
        trial, default = (
            run_method(options, problem, "mapm"),
            run_default(options, problem, ["cost"]),
        )
        invalid += faults(problem, trial.plans + default.plans)
        simulator = Simulator(problem)
        lengths = [simulator.on_average_day(plan)["distance"] for plan in trial.plans]
        picks = [lengths.index(min(lengths)), *trial.promised("cost", "worst").argmin(axis=0)]
        plans = [trial.plans[pick] for pick in picks] + default.plans
        shortest, robust, cautious, ours = fresh(options, problem, plans, "cost", "std").tolist()
        gaps[name] = gap(robust[0], published[name])
        rows.append(
            {
                "instance": name,
                "shortest: length": min(lengths),
                "shortest: cost": shortest[0],
                "best mean: cost": robust[0],
                "best mean: std": robust[1],
                "best worst day: cost": cautious[0],
                "paper's best mean": published[name],
                "to paper %": gaps[name],
                "seconds": trial.seconds,
                "default search": ours[0],
                "its seconds": default.seconds,
            }
        )
    return Report(
        f"Sörensen and Sevaux: {title}",
        f"200 generations. Plans are picked by the method's own 1,000 days. {HOW}",
        [rows],
        _targets(gaps),
        invalid,
    )


def _targets(gaps: dict[str, float]) -> list[Target]:
    groups = {"CMT1": ["CMT1"], "the average of CMT1-5, 11 and 12": list(WITHOUT_ROUTE_LIMIT)}
    means = {
        label: fmean(gaps[name] for name in names)
        for label, names in groups.items()
        if gaps.keys() >= set(names)
    }
    return [
        Target(f"{label} within 5% of the paper, or below", f"{mean:+.1f}%", mean <= 5)
        for label, mean in means.items()
    ]
