"""What every release keeps, as docs/commands.md promises. Add to these lists; never take away."""

import inspect
import re
from pathlib import Path

import pytest

import svrp_core
from svrp_core.cli.parsing import app
from svrp_core.exports import KINDS
from svrp_core.formats.options import LoadOptions
from svrp_core.formats.samples import sample_names
from svrp_core.model.places import Customer, Depot
from svrp_core.model.plan import Unserved
from svrp_core.model.published import MODELS
from svrp_core.model.result import Estimate, Risk, TargetCheck
from svrp_core.model.search_settings import OBJECTIVES, SearchSettings

MANUAL = (Path(__file__).parents[1] / "docs" / "commands.md").read_text(encoding="utf-8")

FUNCTIONS = {
    "read_problem": "(source, **options)",
    "solve": "(problem, *, cluster=None, **settings)",
    "evaluate": "(problem, plan, *, days=10000, seed=0)",
    "export": "(result, path, plan=None)",
    "write_result": "(result, path)",
    "read_result": "(path)",
}
CLASSES = "InputError Plan Problem Result Route ScoredPlan"
_PLACE = "id name address lat lon x y window_start window_end"
ATTRIBUTES = {
    svrp_core.Problem: "name depots customers",
    Depot: _PLACE,
    Customer: f"{_PLACE} demand priority",
    svrp_core.Route: "vehicle departure stops waits reloads refill_below",
    svrp_core.Plan: "routes unserved",
    Unserved: "id reason remedy",
    svrp_core.ScoredPlan: "routes unserved metrics risk days exact_cost broken_rules targets tie",
    Estimate: "mean std ci95",
    Risk: "mean std cvar worst",
    TargetCheck: "target wanted where share ci95 met",
    svrp_core.Result: "plans recommended best baseline problem settings seed seconds iterations "
    "stopped notes",
}
READING = (
    "model settings capacity vehicles shift depot rounding columns sheet encoding decimal "
    "time_unit fix_coordinates geocode distances durations distance_unit duration_unit osrm "
    "history trips weekdays hold_out resample date_order"
)
SOLVING = (
    "algorithm objectives risk targets time_limit iterations seed workers days baseline parameters"
)
_SCORING = "days seed on_time_target stockout_target"
FLAGS = {
    "": "port no_browser osrm cluster allow_host listen",
    "check": f"json {READING}",
    "solve": "out start move cluster algorithm objectives risk time_limit iterations workers "
    f"parameter {_SCORING} {READING}",
    "evaluate": f"json back_test {_SCORING} {READING}",
    "export": "to plan",
    "template": "",
}
CHOICES = {
    "--algorithm": "auto moea mapm nsga-vns nsga2 predator-prey ivega",
    "--move": "none order nearby all",
    "--rounding": "none nearest dimacs",
    "--distance-unit": "m km mi",
    "--duration-unit": "s min h",
    "--time-unit": "minutes hours hhmm",
    "--date-order": "dmy mdy",
    "--decimal": ". ,",
}
VARIABLES = (
    "SVRP_HOME SVRP_CACHE SVRP_GRACE SVRP_OSRM SVRP_CLUSTER SVRP_TILES SVRP_TILES_CREDIT "
    "SVRP_GEOCODER SVRP_GEOCODER_URL SVRP_GEOCODER_KEY SVRP_GEOCODER_SECONDS"
)


def flags_in(text):
    return set(re.findall(r"(?<![\w-])--[a-z][a-z-]*", text)) - {"--help", "--version"}


def flags_of(command):
    return {f"--{name.replace('_', '-')}" for name in FLAGS[command].split()}


def undocumented(names):
    return [name for name in names.split() if f"`{name}`" not in MANUAL]


def test_the_public_names():
    assert set(svrp_core.__all__) == {*FUNCTIONS, *CLASSES.split()}
    assert all(getattr(svrp_core, name).__name__ == name for name in svrp_core.__all__)
    assert issubclass(svrp_core.InputError, ValueError)
    assert not hasattr(svrp_core, "Simulator")
    assert not undocumented(CLASSES)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_functions_signature(name):
    parameters = inspect.signature(getattr(svrp_core, name)).parameters.values()
    bare = inspect.Signature([one.replace(annotation=one.empty) for one in parameters])
    assert str(bare) == FUNCTIONS[name]
    assert f"`{name}{bare}`" in MANUAL


def test_the_keywords_of_reading_and_solving():
    assert LoadOptions.model_fields.keys() == set(READING.split())
    assert SearchSettings.model_fields.keys() == set(SOLVING.split())
    assert not undocumented(SOLVING)


@pytest.mark.parametrize("kind", ATTRIBUTES, ids=lambda kind: kind.__name__)
def test_the_promised_attributes(kind):
    assert set(ATTRIBUTES[kind].split()) <= {*kind.model_fields, *dir(kind)}
    assert not undocumented(ATTRIBUTES[kind])


@pytest.mark.parametrize("command", FLAGS)
def test_a_commands_help_lists_its_flags(svrp, monkeypatch, command):
    monkeypatch.setenv("COLUMNS", "400")  # so that no line begins in the middle of a sentence
    starts = re.findall(r"(?m)^\W*?(--[a-z-]+)", svrp(*command.split(), "--help").out)
    assert flags_in(" ".join(starts)) == flags_of(command)


def test_the_manual_has_every_command_and_flag_and_no_other():
    commands = {name for name in app if not name.startswith("-")}
    assert commands == FLAGS.keys() - {""} == set(re.findall(r"`svrp ([a-z]+)", MANUAL))
    assert flags_in(MANUAL) == set().union(*map(flags_of, FLAGS))


def test_the_words_that_flags_take():
    arguments = app["solve"].assemble_argument_collection()
    choices = {one.name: " ".join(one.get_choices()) for one in arguments if one.get_choices()}
    assert choices == CHOICES
    assert " ".join(OBJECTIVES) == (
        "cost distance travel_time pay vehicles window_penalty on_time stockouts overtime "
        "longest_route std cvar worst"
    )
    assert " ".join(MODELS) == (
        "deterministic poisson cheong sorensen-demand sorensen-customers oyola-s1 oyola-s2 "
        "oyola-s3 oyola-s4 scheffermann scheffermann-squared nahum"
    )
    assert " ".join(sample_names()) == "grocery heating-oil service-round example-12 parcels-1000"
    assert " ".join(sorted(KINDS)) == "csv geojson gpx html json sol xlsx"


def test_the_environment_variables():
    sources = Path(svrp_core.__file__).parent.rglob("*.py")
    for text in (" ".join(path.read_text(encoding="utf-8") for path in sources), MANUAL):
        assert set(re.findall(r"SVRP_[A-Z_]+", text)) == set(VARIABLES.split())
