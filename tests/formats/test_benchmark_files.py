import re

import pytest

from svrp_core.formats.loading import LoadOptions, load_problem
from svrp_core.formats.plans import read_plan
from svrp_core.model.base import InputError

VRPLIB = """\
NAME : tiny
TYPE : CVRP
DIMENSION : 3
VEHICLES : 1
CAPACITY : 10
DISTANCE : 50
EDGE_WEIGHT_TYPE : EUC_2D
NODE_COORD_SECTION
1 0 0
3 1 1
2 3 4.5
DEMAND_SECTION
1 0
2 4
3 7
DEPOT_SECTION
1
-1
EOF
"""
SOLOMON = """\
small

VEHICLE
NUMBER     CAPACITY
  25         200

CUSTOMER
CUST NO.  XCOORD.   YCOORD.    DEMAND   READY TIME  DUE DATE   SERVICE   TIME

    0      40         50          0          0       1236          0
    1      45.5       68         10          8         17         90
"""
REFUSED = {
    "pickups": "SmallShipments SmallVRPSPD X-n101-50-k13 lrc206 BHR101A cdp101",
    "reloads away from": "OkSmallMultipleReloadDepots",
    "prizes": "OkSmallPrizes p06-2-50",
    "release times": "OkSmallReleaseTimes C201R0.25",
    "skills": "OkSmallAllowedClients PR01 CastDataSection2D",
    "mutually exclusive groups": "50pr439 OkSmallMutuallyExclusiveGroups",
}
LACKED = {name: feature for feature, names in REFUSED.items() for name in names.split()}
# Rounding where the header doesn't give it, and the factor by which the stated cost is scaled.
STATED = dict.fromkeys(["CMT6", "Golden_1", "Li_21", "tai75a"], ("none", 1))
STATED |= dict.fromkeys(["C101", "C1_2_1", "RC208"], ("dimacs", 1)) | {"X115-HVRP": ("none", 1000)}


def test_vrplib(load):
    problem = load(VRPLIB).problem
    assert [(c.id, c.y, c.demand, c.service_minutes) for c in problem.customers] == [
        ("1", 4.5, 4, 0),
        ("2", 1, 7, 0),
    ]
    (van,) = problem.fleet
    assert (van.capacity, van.count, van.route_limit) == (10, None, 50)
    assert (problem.benchmark.rounding, problem.benchmark.route_limit) == ("nearest", 50)
    for variant in (VRPLIB.encode("utf-16"), VRPLIB.replace(" ", "\t").replace("\n", " \r\n")):
        assert load(variant).problem == problem


def test_solomon_keeps_decimals_and_small_windows(load):
    problem = load(SOLOMON).problem
    (customer,) = problem.customers
    assert (customer.id, customer.x, customer.window_start, customer.window_end) == (
        "1",
        45.5,
        8,
        17,
    )
    assert (problem.name, problem.fleet[0].capacity, problem.fleet[0].count) == ("small", 200, None)


def test_the_rounding_flag_wins_over_the_header_and_the_model(load):
    assert load(VRPLIB, model="deterministic").problem.travel.rounding == "nearest"
    assert load(VRPLIB, model="sorensen-demand").problem.travel.rounding == "none"
    assert load(VRPLIB, model="poisson", rounding="dimacs").problem.travel.rounding == "dimacs"


def test_vehicles_one_by_one_become_kinds(load):
    sections = "CAPACITY_SECTION\n1 10\n2 10\n3 20\nVEHICLES_FIXED_COST_SECTION\n1 5\n2 5\n3 9\nEOF"
    text = VRPLIB.replace("VEHICLES : 1\nCAPACITY : 10", "VEHICLES : 3").replace("EOF", sections)
    fleet = load(text, model="deterministic").problem.fleet
    assert [(k.count, k.capacity, k.cost_per_vehicle) for k in fleet] == [(2, 10, 5), (1, 20, 9)]
    assert [kind.count for kind in load(text, model="poisson").problem.fleet] == [None, None]


def test_a_file_that_counts_from_zero_names_its_vehicles_depots_so(load):
    nodes = "NODE_COORD_SECTION\n0 0 0\n1 9 9\n2 1 1\nDEPOT_SECTION\n0\n1\n"
    text = f"TYPE : MDVRP\nDIMENSION : 3\n{nodes}VEHICLES_DEPOT_SECTION\n1 1\n2 0\n"
    assert [kind.depot for kind in load(text).problem.fleet] == ["1", "0"]


@pytest.mark.parametrize(
    ("layout", "weights"),
    [
        ("FULL_MATRIX", "0 1 2 1\n0 3 2 3 0"),
        ("LOWER_ROW", "1 2 3"),
        ("UPPER_DIAG_ROW", "0 1 2 0 3 0"),
    ],
)
def test_explicit_weights(load, layout, weights):
    explicit = f"EXPLICIT\nEDGE_WEIGHT_FORMAT: {layout}\nEDGE_WEIGHT_SECTION\n{weights}"
    matrix = load(VRPLIB.replace("EUC_2D", explicit)).problem.travel.matrices.distances
    assert matrix.tolist() == [[0, 1, 2], [1, 0, 3], [2, 3, 0]]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("EOF", "COLOUR_SECTION\n1 1", r"unknown part \(COLOUR_SECTION\)"),
        ("TYPE : CVRP", "TYPE : OVRP", "open routes"),
        ("EUC_2D", "GEO", "EDGE_WEIGHT_TYPE GEO"),
        ("3 7\n", "", "DEMAND_SECTION has 2 lines"),
        ("2 4\n", "2 four\n", "line 14: 'four' is not a number"),
        ("2 4\n", "2 -4\n", "node 2: demand"),
        ("1\n-1", "9\n-1", "line 17: there is no node 9"),
        ("DIMENSION : 3", "DIMENSION : 3000000000", "more than 10,000 customers"),
        (VRPLIB[VRPLIB.index("DEMAND_SECTION") :], "", "no DEMAND_SECTION"),
    ],
)
def test_faults_are_named(load, old, new, cause):
    with pytest.raises(InputError, match=cause):
        load(VRPLIB.replace(old, new))


def plan_cost(problem, plan):
    distances = problem.travel.legs(problem.places, False)[0].astype(float)
    at = {place.id: index for index, place in enumerate(problem.places)}
    cost = 0
    for route in plan.routes:
        kind = problem.fleet[problem.kind_of(route.vehicle)]
        start, end = problem.depots_of(kind)
        path = [start, *(at[stop] for stop in route.stops), end]
        cost += kind.cost_per_vehicle + kind.cost_per_km * distances[path[:-1], path[1:]].sum()
        load = sum(problem.places[index].demand for index in path[1:-1])
        assert load <= kind.capacity
    return cost


def test_every_public_file_gives_its_stated_cost_or_is_refused_by_name(public_data):
    files = [*public_data.glob("formats/**/*.*"), *public_data.glob("ortec/*")]
    refused, costed = set(), 0
    for file in (file for file in files if file.suffix != ".sol"):
        rounding, scale = STATED.get(file.stem, (None, 1))
        options = LoadOptions(model="deterministic", rounding=rounding)
        if file.stem in LACKED:
            with pytest.raises(InputError, match=LACKED[file.stem]):
                load_problem(file, options)
            refused.add(file.stem)
            continue
        problem, solution = load_problem(file, options).problem, file.with_suffix(".sol")
        if solution.exists() and (stated := re.search(r"Cost:? (\S+)", solution.read_text())):
            cost = plan_cost(problem, read_plan(solution, problem))
            assert cost == pytest.approx(float(stated[1]) / scale, rel=1e-5), file.name
            costed += 1
    assert refused == LACKED.keys()
    assert costed == 17
