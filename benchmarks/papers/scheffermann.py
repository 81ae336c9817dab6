"""Scheffermann, Bender and Cardeneo's Tables I and II, and their fronts on R101 and RC101."""

import numpy as np

from benchmarks.checker import faults
from benchmarks.papers.trials import HOW, fresh, run_default, run_method
from benchmarks.running import Options, gap
from benchmarks.tables import Report, Row, Target
from svrp_core.model.published import apply_model
from svrp_core.simulation.kernel.arrays import Doubles

SHORTEST = {"R101": 1645, "RC101": 1696}  # as the paper quotes them
ALLOWED = {"nsga2": 5, "predator-prey": 8}  # percent above the shortest, on R101
PLAIN_GENERATIONS = 540  # as many children as predator-prey makes
_FIGURES = ("distance", "delay", "squared_delay")


def tables(options: Options) -> Report:
    published = {row["class"]: row for row in options.table("solomon/scheffermann_tables.csv")}
    files = sorted(path.stem for path in (options.data / "solomon").glob("*.txt"))
    by_class: dict[str, list[Doubles]] = {}
    invalid: list[str] = []
    for name in options.select(files, quick=["R101"]):
        by_class.setdefault(name[:-2], []).append(_three_plans(options, name, invalid))
    ours = {name: np.mean(cases, axis=0) for name, cases in by_class.items()}
    papers = {
        name: np.array(
            [
                [float(published[name][f"{who}_{f}"]) for f in _FIGURES]
                for who in ("plain", "predator_prey")
            ]
        )
        for name in ours
    }
    # The paper's totals compare the sums of its class averages.
    for table in (ours, papers):
        table["all"] = np.mean(list(table.values()), axis=0)
    rows = []
    for name, (plain, hunted, default) in ours.items():
        rows += [
            _row(name, "single objective", plain, None),
            _row(name, "predator-prey", hunted, plain),
            _row(name, "predator-prey, paper", papers[name][1], papers[name][0]),
            _row(name, "default search", default, plain),
        ]
    plain, hunted, _ = ours["all"]
    longer, cut, squared_cut = (gap(hunted[column], plain[column]) for column in range(3))
    return Report(
        "Scheffermann, Bender and Cardeneo: Tables I and II",
        f"Averages of {sum(map(len, by_class.values()))} instances by class. Changes are against "
        f"the single objective, in the paper's rows against its own. {HOW}",
        [rows],
        [
            Target(
                "predator-prey cuts delay by over 80% for under 5% more distance",
                f"delay {cut:+.1f}%, squared {squared_cut:+.1f}%, distance {longer:+.1f}%",
                bool(max(cut, squared_cut) < -80 and longer < 5),
            )
        ],
        invalid,
    )


def fronts(options: Options) -> Report:
    rows: list[Row] = []
    targets, invalid = [], []
    for name in options.select(SHORTEST, quick=["R101"]):
        problem = options.load(f"solomon/{name}.txt", "scheffermann")
        trials = {method: run_method(options, problem, method) for method in ALLOWED}
        for who, trial in (trials | {"default search": run_default(options, problem)}).items():
            invalid += faults(problem, trial.plans)
            front = fresh(options, problem, trial.plans, "distance", "window_penalty")
            shortest, steadiest = front[front.argmin(axis=0)].tolist()
            above = gap(shortest[0], SHORTEST[name])
            rows.append(
                {
                    "instance": name,
                    "method": who,
                    "shortest plan": shortest[0],
                    "to best known %": above,
                    "its delay": shortest[1],
                    "least delay": steadiest[1],
                    "at distance": steadiest[0],
                    "plans": len(front),
                    "seconds": trial.seconds,
                }
            )
            if name == "R101" and who in ALLOWED:
                wanted = f"R101: {who}'s shortest plan within {ALLOWED[who]}% of {SHORTEST[name]}"
                targets.append(Target(wanted, f"{above:+.1f}%", above <= ALLOWED[who]))
    return Report("Scheffermann, Bender and Cardeneo: the fronts", HOW, [rows], targets, invalid)


def _three_plans(options: Options, name: str, invalid: list[str]) -> Doubles:
    """The single objective, predator-prey's median and the default search: figures and seconds."""
    problem = options.load(f"solomon/{name}.txt", "scheffermann")
    trials = [
        run_method(
            options, problem, "nsga2", ["distance"], generations=PLAIN_GENERATIONS, scenarios=1
        ),
        run_method(options, problem, "predator-prey"),
        run_default(options, problem, ["cost"]),
    ]
    plans = [
        trial.plans[np.argsort(trial.promised("distance")[:, 0])[len(trial.plans) // 2]]
        for trial in trials
    ]
    invalid += faults(problem, plans)
    squared = apply_model(problem, "scheffermann-squared")
    return np.column_stack(
        [
            fresh(options, problem, plans, "distance", "window_penalty"),
            fresh(options, squared, plans, "window_penalty"),
            [trial.seconds for trial in trials],
        ]
    )


def _row(name: str, who: str, figures: Doubles, plain: Doubles | None) -> Row:
    row: dict[str, str | float | None] = {"class": name, "method": who}
    for column, figure in enumerate(_FIGURES):
        label = figure.replace("_", " ")
        row[label] = float(figures[column])
        base = 0 if plain is None else plain[column]
        row[f"{label} %"] = gap(figures[column], base) if base > 0 else None
    return row | {"seconds": float(figures[3]) if len(figures) > 3 else None}
