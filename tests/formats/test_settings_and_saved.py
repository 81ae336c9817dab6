import json

import pytest

from svrp_core.formats.loading import LoadOptions, load_problem
from svrp_core.formats.samples import load_sample
from svrp_core.formats.settings_file import stated_settings
from svrp_core.formats.sources import Upload
from svrp_core.model.base import InputError

STOPS = "id,type,x,y,demand\nD,depot,0,0,\nA,,30,40,6\n"
SETTINGS = """
[fleet]
capacity = 20
count = 3
shift = "unlimited"
[depot]
window_start = 06:30:00
[uncertainty.travel]
rush_hours = [{ start = "7am", end = "09:00", speed = 0.5 }]
[search]
risk = 2
"""


def test_flags_win_over_settings(load):
    loaded = load(STOPS, settings=SETTINGS, capacity=30)
    problem, (van,) = loaded.problem, loaded.problem.fleet
    assert (van.capacity, van.count, van.shift) == (30, 3, None)
    assert problem.depots[0].window_start == 390
    assert problem.uncertainty.travel.rush_hours[0].start == 420
    assert loaded.search == {"risk": 2}
    assert {"fleet.capacity", "fleet.count"} <= set(problem.stated)


def test_a_model_sees_the_flags_and_settings_win_over_it(load):
    settings = 'model = "poisson"\n[costs]\nlate_per_minute = 7'
    problem = load(STOPS, settings=settings, capacity=9).problem
    assert (problem.uncertainty.demand.lot_size, problem.costs.late_per_minute) == (3, 7)
    van = load(STOPS, settings=settings, model="cheong", shift=240).problem.fleet[0]
    assert (van.shift, van.pay_per_hour) == (240, 20)  # 8 hours at 10, paid over 4


def test_the_vehicles_flag_leaves_one_kind(load):
    settings = '[[fleet]]\nname = "van"\n[[fleet]]\nname = "truck"'
    assert len(load(STOPS, settings=settings, capacity=9).problem.fleet) == 2
    loaded = load(STOPS, settings=settings, vehicles=4)
    assert [(kind.name, kind.count) for kind in loaded.problem.fleet] == [("van", 4)]
    assert "one kind" in loaded.warnings[0]


def test_the_input_table_names_files_beside_the_settings(tmp_path):
    (tmp_path / "stops.csv").write_text("id,size\nD,0\nA,6\n")
    (tmp_path / "km.csv").write_text(",D,A\nD,0,5\nA,7,0\n")
    settings = tmp_path / "settings.toml"
    settings.write_text('[input]\ndepot = "D"\ndistances = "km.csv"\ncolumns.demand = "size"')
    problem = load_problem(tmp_path / "stops.csv", LoadOptions(settings=settings)).problem
    assert problem.customers[0].demand == 6
    assert problem.travel.matrices.distances.tolist() == [[0, 5], [7, 0]]


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ("[fleet\n", r"not valid TOML.*line 1"),
        ("[flet]", "Did you mean fleet"),
        ("capacity = 5", r"under \[fleet\]"),
        ("fleet = 5", "must be a table"),
        ("[fleet]\ncapacty = 5", "Did you mean capacity"),
        ("[fleet]\ncapacity = -5", "capacity should be greater than 0"),
        ("[search]\nrisk = -1", r"\[search\]: risk"),
        ('[depot]\nwindow_start = "early"', "'early' is not a time"),
        ("[input]\ngeocode = true", "Use the flag"),
    ],
)
def test_faulty_settings(load, settings, cause):
    with pytest.raises(InputError, match=f"settings.toml.*{cause}"):
        load(STOPS, settings=settings)


def test_stated_settings_carry_over_to_other_customers(load):
    grocery = load_sample("grocery")
    problem = load(STOPS, settings=stated_settings(grocery)).problem
    for part in ("fleet", "uncertainty", "costs", "rules", "travel", "units"):
        assert getattr(problem, part) == getattr(grocery, part)


def test_a_saved_problem_comes_back_whole_and_takes_flags(load):
    problem = load(STOPS, settings=SETTINGS, distances=",D,A\nD,0,5\nA,7,0\n").problem
    saved = json.dumps({"format": 1, "problem": problem.model_dump(mode="json")})
    assert load(saved).problem == problem
    assert load(json.dumps({"format": 1} | problem.model_dump(mode="json"))).problem == problem
    assert load(saved, vehicles=9).problem.fleet[0].count == 9


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ('{"format": 2, "problem": {}}', "format 2.*Update"),
        ('{"routes": []}', "not a saved problem"),
        ('{"format": 1, "problem": {"depots": []}}', "customers is missing"),
    ],
)
def test_faulty_saved_problems(load, content, cause):
    with pytest.raises(InputError, match=cause):
        load(content)


def test_settings_in_a_legacy_code_page_are_read_aloud(load):
    loaded = load(STOPS, settings=Upload("old.toml", 'name = "Tournée"'.encode("cp1252")))
    assert loaded.problem.name == "Tournée"
    assert "old.toml is not UTF-8" in loaded.warnings[0]
