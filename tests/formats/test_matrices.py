import numpy as np
import pytest

from svrp_core.formats.loading import LoadOptions, check_input, load_problem
from svrp_core.model.base import InputError
from svrp_core.model.search_settings import SearchSettings
from svrp_core.model.travel import NO_ROAD
from svrp_core.solver import solve

# About 11 km from D to each, and 16 between them.
STOPS = "id,name,type,lat,lon,qty\nD,Yard,depot,0,30,\n007,Mill,,0.1,30,1\nB,Farm,,0,30.1,1\n"
KM = [[0, 14, 15], [13, 0, 20.5], [16, 21, 0]]
SQUARE = ",D,007,B\nD,0,14,15\n007,13,0,20.5\nB,16,21,0\n"
PAIRS = "D,007,14\nB,D,16\n007,D,13\nD,B,15\n007,B,20.5\nB,007,21\n"


def legs(loaded):
    problem = loaded.problem
    return problem.travel.legs(problem.places, problem.on_globe)


@pytest.mark.parametrize(
    "matrix",
    [
        SQUARE,
        "From/To;B;D;7\nb;-;16;21\n7;20,5;13;\nd;15;0;14\n",
        "Road distances\n\nkm,Farm,Mill,Yard\nYard,15,14,0\nMill,20.5,0,13\nFarm,0,21,16\n",
        "D,007,B\nD,0,14,15\n007,13,0,20.5\nB,16,21,0\n",
        SQUARE.replace("007", "７"),
        "from,to,distance\n" + PAIRS,
        "Origin ID,Destination ID,value\n" + PAIRS,
    ],
)
def test_layouts_are_matched_by_label(load, matrix):
    loaded = load(STOPS, distances=matrix, distance_unit="km")
    assert (legs(loaded)[0].tolist(), loaded.warnings) == (KM, [])


def test_numeric_ids_are_not_confused_with_values(load):
    stops = "id,type,qty\n0,depot,\n1,,1\n2,,1\n"
    loaded = load(stops, distances=",2,0,1\n0,2,0,1\n1,1,2,0\n2,0,1,2\n")
    assert legs(loaded)[0].tolist() == [[0, 1, 2], [2, 0, 1], [1, 2, 0]]


def test_a_matrix_without_labels_follows_the_list_aloud(load):
    loaded = load(STOPS, distances="0 14 15\n13 0 20.5\n16 21 0\n", distance_unit="km")
    assert legs(loaded)[0].tolist() == KM
    assert "no labels" in loaded.warnings[0]


def test_a_triangle_is_mirrored_aloud(load):
    loaded = load(STOPS, distances=",D,007,B\nD,0\n007,13,0\nB,16,21,0\n", distance_unit="km")
    assert legs(loaded)[0].tolist() == [[0, 13, 16], [13, 0, 21], [16, 21, 0]]
    assert "both ways are taken as equal" in loaded.warnings[0]


def test_units_are_converted(load):
    loaded = load(STOPS, distances=SQUARE, distance_unit="mi", durations=SQUARE, duration_unit="h")
    assert np.allclose(legs(loaded), [np.multiply(KM, 1.609344), np.multiply(KM, 60)])
    assert "Check the unit (--duration-unit)" in loaded.warnings[0]


def test_units_come_from_headers_or_the_map(load):
    rows = "".join(
        f"{a},{b},{float(km) * 1000},{float(km) * 90}\n"
        for a, b, km in (line.split(",") for line in PAIRS.split())
    )
    for header, notes in (("from,to,distance_m,time_s\n", 0), ("from,to,distance,time\n", 2)):
        loaded = load(STOPS, distances=header + rows, durations=header + rows)
        assert np.allclose(legs(loaded), [KM, np.multiply(KM, 1.5)])
        assert len(loaded.warnings) == notes


@pytest.mark.parametrize("stops", [STOPS, "id,type,qty\nD,depot,\n007,,1\nB,,1\n"])
@pytest.mark.parametrize("cell", ["", "0"])
def test_an_empty_or_free_pair_is_named_and_closed(load, stops, cell):
    loaded = load(stops, distances=SQUARE.replace("20.5", cell), distance_unit="km")
    assert "'007' to 'B'" in loaded.warnings[0]
    for matrix in legs(loaded):
        assert np.argwhere(matrix >= NO_ROAD).tolist() == [[1, 2]]


def test_a_closed_pair_is_not_driven(load):
    problem = load(STOPS, distances=SQUARE.replace("20.5", "0"), model="deterministic").problem
    result = solve(problem, SearchSettings(iterations=200, workers=1, days=10))
    assert [route.stops for route in result.best.routes] == [("B", "007")]
    assert result.best.risk.mean == pytest.approx(15 + 21 + 13)


def test_zero_between_neighbours_is_kept(load):
    stops = STOPS.replace("0,30.1", "0.1,30")
    loaded = load(
        stops, distances=",D,007,B\nD,0,14,14\n007,13,0,0\nB,13,0,0\n", distance_unit="km"
    )
    assert (legs(loaded)[0][1, 2], loaded.warnings) == (0, [])


@pytest.mark.parametrize(
    ("matrix", "cause"),
    [
        (SQUARE.replace("B", "Q"), "no column for 'B'. Its labels 'Q' match nobody"),
        (SQUARE.rpartition("B,")[0], "no rows for 'B'"),
        (SQUARE.replace("21", "far"), "row 4, column 007: 'far' is not a number"),
        (SQUARE.replace("21", "-21"), "row 4, column 007: '-21' is negative"),
        (SQUARE.replace("20.5", "20,5"), "row 3: it has more cells"),
        (SQUARE.replace("20.5", '"20,500"'), "ambiguous"),
        ("from,to,km\nD,007,\nD,B,\n", "no distances between its places"),
        ("from,to,km\n" + PAIRS + "D,B,17\n", "row 8.*already has the value 15"),
    ],
)
def test_faults_are_named(load, matrix, cause):
    with pytest.raises(InputError, match=cause):
        load(STOPS, distances=matrix)


def test_auckland_as_it_comes(public_data):
    folder = public_data / "auckland"
    options = LoadOptions(
        depot="Distribution Centre Auckland",
        capacity=26,
        history=folder / "WoolworthsDemands.csv",
        distances=folder / "WoolworthsDistances.csv",
        durations=folder / "WoolworthsTravelDurations.csv",
        distance_unit="m",
        duration_unit="s",
    )
    stores = folder / "WoolworthsLocations.csv"
    loaded = load_problem(stores, options)
    problem = loaded.problem
    assert len(problem.customers) == 65
    assert all(1 < customer.demand < 26 for customer in problem.customers)
    distances, minutes = legs(loaded)
    assert (distances[1, 2], distances[2, 1]) == pytest.approx((27.3767, 27.43956))
    assert minutes[1, 2] == pytest.approx(1956.46 / 60)
    guessed = load_problem(stores, options.replace(distance_unit=None, duration_unit=None))
    assert guessed.problem == problem
    assert len(check_input(stores)["customers"]) == 65
