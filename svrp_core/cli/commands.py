"""The commands. Each imports what it needs when it runs, so that --help and errors are quick."""

import os
from pathlib import Path
from typing import Annotated, Literal

from cyclopts import Parameter

from svrp_core.cli.flags import WHOLE, InputFlags, ScoringFlags, SearchFlags
from svrp_core.cli.terminal import say, say_json, tell
from svrp_core.exports import KINDS
from svrp_core.exports.saving import check_writable, save, save_export
from svrp_core.formats.loading import Loaded, check_input, customer_sheet, load_problem
from svrp_core.formats.plans.files import PlanFile, read_earlier_plan, read_plan_file
from svrp_core.formats.results import read_result, result_bytes
from svrp_core.formats.samples import sample_names
from svrp_core.model.base import InputError
from svrp_core.model.problem import Problem
from svrp_core.model.result import Result
from svrp_core.model.search_settings import SearchSettings

Input = Annotated[
    str,
    Parameter(
        name="INPUT",
        help="A customer table, a workbook, a VRPLIB or Solomon file, a saved problem, or a "
        f"sample: {', '.join(sample_names())}.",
    ),
]
Whole = Annotated[int | None, WHOLE]
Move = Literal["none", "order", "nearby", "all"]
_NO_INPUT_FLAGS, _NO_SCORING_FLAGS, _NO_SEARCH_FLAGS = InputFlags(), ScoringFlags(), SearchFlags()


def dashboard(
    *,
    port: Whole = None,
    no_browser: bool = False,
    osrm: str = "",
    cluster: str = "",
    allow_host: tuple[str, ...] = (),
    listen: str | None = None,
) -> None:
    """Open the dashboard.

    Args:
        port: The dashboard's port; by default the first free one from 8501.
        no_browser: Don't open a browser.
        osrm: The URL of an OSRM server that the dashboard may ask for roads.
        cluster: The address of a Dask scheduler, on whose workers the default search runs.
        allow_host: Serve a team under this host name, behind your own login. Repeatable.
        listen: The IP address to listen on; 127.0.0.1 by default.
    """
    from svrp_core.dashboard.server.access import Access
    from svrp_core.dashboard.server.launcher import launch

    if osrm:
        os.environ["SVRP_OSRM"] = osrm
    if cluster:
        os.environ["SVRP_CLUSTER"] = cluster
    launch(Access.from_flags(listen, allow_host), port, open_browser=not no_browser)


def check(source: Input, /, *, json: bool = False, flags: InputFlags = _NO_INPUT_FLAGS) -> None:
    """Show how the input was understood.

    Args:
        json: Print every depot, customer and warning as JSON.
    """
    options = flags.options()
    understood = check_input(source, options)
    if json:
        return say_json(understood)
    from svrp_core.cli.printing_input import print_input

    print_input(understood, customer_sheet(source, options))


def solve(
    source: Input,
    /,
    *,
    out: Path | None = None,
    start: Path | None = None,
    move: Move | None = None,
    cluster: str | None = None,
    search: SearchFlags = _NO_SEARCH_FLAGS,
    scoring: ScoringFlags = _NO_SCORING_FLAGS,
    flags: InputFlags = _NO_INPUT_FLAGS,
) -> None:
    """Search, and print a table of the plans found. Ctrl-C stops early and keeps them.

    Args:
        out: Write all plans to this JSON file, with their problem and settings.
        start: Replan from this plan, which may be for earlier orders, and list what moved.
        move: What may change for its stops; by default their order on the same vehicle.
        cluster: Search on the workers of the Dask scheduler at this address.
    """
    if move and not start:
        raise InputError("--move needs a plan to start from. Add --start PLAN.")
    if start and cluster:
        raise InputError("Replanning runs on this computer only. Leave out --cluster.")
    if out:
        _check_is_named_as_json(out)
        _check_target(out, source, *vars(flags).values())
    loaded = _load(source, flags)
    settings = search.over(scoring.over(loaded.search))
    earlier = read_earlier_plan(start, loaded.problem) if start else None
    if earlier and settings.algorithm != "auto":
        raise InputError("--start works with the default search only. Leave out the algorithm.")
    from svrp_core.cli.printing_plans import print_result

    result = _search(loaded.problem, settings, earlier, move or "order", cluster)
    try:
        if out:
            save(out, result_bytes(result))
    finally:
        print_result(result)
    if earlier:
        from svrp_core.cli.printing_changes import print_changes

        print_changes(earlier.plan, result)
    tell(f"Wrote {out}." if out else "To keep the plans for export, add --out result.json.")


def evaluate(
    source: Input,
    plan: Path,
    /,
    *,
    json: bool = False,
    back_test: Path | None = None,
    scoring: ScoringFlags = _NO_SCORING_FLAGS,
    flags: InputFlags = _NO_INPUT_FLAGS,
) -> None:
    """Score a plan on fresh days.

    Args:
        plan: A result (its recommended plan), one plan as JSON, a .sol file or an exported table.
        json: Print the plan with its figures as JSON.
        back_test: Score it on the real days of this history that did not shape it.
    """
    loaded = _load(source, flags)
    problem, settings = loaded.problem, scoring.over(loaded.search)
    given, made_for = read_plan_file(plan, problem)
    from svrp_core.cli import printing_plans
    from svrp_core.cli.progress import ProgressBar
    from svrp_core.decision.scoring import score
    from svrp_core.simulation.simulator import Simulator

    if made_for:
        printing_plans.tell_differences(plan, made_for, problem)
    if back_test:
        from svrp_core.formats.history import back_test_file

        options = flags.options().history_options
        with ProgressBar("Scoring on real days"):
            test, notes = back_test_file(
                problem, given, back_test, options, settings.seed, made_for
            )
        tell(*(f"Note: {note}" for note in notes))
        return printing_plans.print_back_test(test, json)
    with ProgressBar("Scoring on fresh days"):
        scored = score(Simulator(problem), given, settings.days, settings.seed, settings.targets)
    printing_plans.print_plan(problem, scored, json)


def export(result: Path, /, *, to: Path, plan: Whole = None) -> None:
    """Write a plan for drivers, a spreadsheet, a map or another program.

    Args:
        result: A file from `svrp solve --out`.
        to: Its extension picks the format: .html, .xlsx, .csv, .gpx, .geojson, .json or .sol.
        plan: Its number in the table of `svrp solve`, from 0; by default the recommended one.
    """
    solved = read_result(result)
    index = solved.recommended if plan is None else plan
    if not 0 <= index < len(solved.plans):
        last = len(solved.plans) - 1
        choice = f"Choose from 0 to {last}" if last else "It has only plan 0"
        raise InputError(f"{result} has no plan {index}. {choice}, or leave out --plan.")
    _check_target(to, result)
    from svrp_core.cli.printing_plans import print_export
    from svrp_core.cli.progress import ProgressBar

    with ProgressBar("Exporting"):
        save_export(solved, solved.plans[index], to)
    print_export(solved, index, to)


def template(file: Path, /) -> None:
    """Write a workbook to fill in with your own customers.

    Args:
        file: A new .xlsx file.
    """
    from svrp_core.formats.template import template_workbook

    if file.suffix.lower() != ".xlsx":
        raise InputError(f"{file}: the template is a workbook. End its name in .xlsx.")
    check_writable(file)
    if file.exists():
        raise InputError(f"{file} exists, and may hold your work. Choose another name.")
    save(file, template_workbook())
    say(f"Wrote {file}.")


def _search(
    problem: Problem,
    settings: SearchSettings,
    earlier: PlanFile | None,
    move: Move,
    cluster: str | None,
) -> Result:
    from svrp_core import solver
    from svrp_core.cli.progress import ProgressBar

    with ProgressBar() as bar, bar.stopping_on_interrupt():
        if earlier is None:
            return solver.solve(problem, settings, watcher=bar.show, stop=bar.stop, cluster=cluster)
        from svrp_core.replanning import Freedom, replan

        freedom, made_for = Freedom(move=move), earlier.made_for
        return replan(
            problem, earlier.plan, freedom, settings, bar.show, bar.stop, made_for=made_for
        )


def _load(source: str, flags: InputFlags) -> Loaded:
    loaded = load_problem(source, flags.options())
    tell(*(f"Warning: {warning}" for warning in loaded.warnings))
    return loaded


def _check_is_named_as_json(out: Path) -> None:
    if out.suffix.lower()[1:] in KINDS.keys() - {"json"}:
        raise InputError(
            f"--out writes a result as JSON, and {out} is named as something else. "
            f"Use --out result.json, then `svrp export result.json --to {out}`."
        )


def _check_target(target: Path, *inputs: object) -> None:
    check_writable(target)
    files = [name for name in inputs if isinstance(name, str | Path) and os.path.isfile(name)]
    if target.exists() and any(map(target.samefile, files)):
        raise InputError(f"{target} is also an input, and would be lost. Choose another name.")
