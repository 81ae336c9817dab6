"""Volume, reloads, breaks, open routes and locks in the input."""

import pytest

from svrp_core.fitting.undoing import before_history, without_history
from svrp_core.model.base import InputError
from tests.formats.test_benchmark_files import VRPLIB

TABLE = "id,type,x,y,weight,volume\nD,depot,0,0,,\na,customer,1,1,10,2\nb,customer,2,1,20,9"


@pytest.mark.parametrize(
    ("headers", "demand", "volume"),
    [
        ("Volume,Weight", 7, 2),
        ("Load (m³),Load (kg)", 7, 2),
        ("CBM,Pallets", 7, 2),
        ("Litres,Gewicht", 7, 2),
        ("volume,colour", 2, None),
        ("Cube,colour", 2, None),
        ("Volume,Volume m3", 2, None),
    ],
)
def test_volume_is_a_second_measure_or_else_the_demand(check, headers, demand, volume):
    [customer] = check(f"id,x,y,{headers}\na,1,1,2,7")["customers"]
    assert (customer["demand"], customer.get("volume")) == (demand, volume)


def test_a_volumes_spread_is_not_taken_for_the_weights(check):
    [customer] = check("id,x,y,kg,volume,volume sd\na,1,1,200,7,1")["customers"]
    assert "demand_std" not in customer


def test_the_vehicles_sheet(load, workbook):
    headers = ["Name", "Capacity (m3)", "Payload", "Reloads", "Open route", "Break after", "Break"]
    vehicles = [headers, ["van", 8, 900, 2, "Yes", 4.5, 15]]
    rows = [line.split(",") for line in TABLE.splitlines()]
    loaded = load(workbook(Customers=rows, Vehicles=vehicles))
    [van] = loaded.problem.fleet
    assert (van.volume_capacity, van.capacity, van.reloads) == (8, 900, 2)
    assert (van.ends_at_last_stop, van.break_after, van.break_minutes) == (True, 270, 15)
    assert "The volume of 'b' (row 4) is above" in " ".join(loaded.warnings)
    one_measure = workbook(Customers=[r[:5] for r in rows], Vehicles=[v[:2] for v in vehicles])
    assert load(one_measure).problem.fleet[0].capacity == 8


def test_settings_and_check(check):
    settings = (
        '[fleet]\nreloads = 1\n[[locks]]\nvehicle = "van-2"\nstops = ["a", 7]\nkeeps = "start"'
    )
    found = check(TABLE, settings=settings)
    assert found["fleet"] == [{"name": "van", "reloads": 1}]
    assert found["locks"][0]["stops"] == ["a", "7"]
    assert "no vehicle has a volume capacity" in found["warnings"][0]
    assert "Locks name '7'" in found["warnings"][1]
    with pytest.raises(InputError, match=r"under \[\[locks\]\]"):
        check(TABLE, settings='[locks]\nvehicle = "van-1"')


def test_vrplib_with_reloads_and_two_dimensions(load):
    text = VRPLIB.replace("VEHICLES : 1\nCAPACITY : 10", "VEHICLES : 2\nVEHICLES_MAX_RELOADS : 3")
    text = text.replace("1 0\n2 4\n3 7", "1 0 0\n2 4 1\n3 7 2").replace(
        "EOF", "CAPACITY_SECTION\n1 10 2\n2 10 2\nVEHICLES_RELOAD_DEPOT_SECTION\n1 1\n2\nEOF"
    )
    problem = load(text, model="deterministic").problem
    assert [(kind.volume_capacity, kind.reloads) for kind in problem.fleet] == [(2, 3), (2, 0)]
    assert [customer.volume for customer in problem.customers] == [1, 2]
    assert load(text).problem.uncertainty.service.refill_minutes == 0
    with pytest.raises(InputError, match="more than two load dimensions"):
        load(text.replace("1 10 2\n", "1 10 2 5\n"))


@pytest.mark.parametrize("resample", [False, True])
def test_a_history_rescales_volume_and_is_undone(load, resample):
    history = "date,a,b\n" + "\n".join(f"2026-03-0{day},30,0" for day in range(2, 7))
    listed, fitted = load(TABLE).problem, load(TABLE, history=history, resample=resample).problem
    assert [(c.demand, c.volume) for c in fitted.customers] == [(30, 6), (20, 9)]
    assert without_history(fitted, before_history(listed)).customers == listed.customers
