import subprocess
import sys

import pytest

from svrp_core.formats.loading import LoadOptions, check_input, load_problem
from svrp_core.formats.sources import Upload
from svrp_core.model.base import InputError
from svrp_core.roads.geocoder import Geocoder
from svrp_core.roads.geocoding import geocode, locate
from svrp_core.roads.worklist import Worklist

SURE = {"D": "1 Dock Road", "a": "2 Mill Lane", "b": "3 Żabka & Söhne Way"}


def test_addresses_get_their_coordinates_from_a_client_that_names_itself(stand_in):
    points, [credit] = locate(SURE)
    assert points == {"D": (52.0, 4.3), "a": (52.01, 4.31), "b": (52.02, 4.32)}
    assert stand_in.url in credit
    assert [agent.split("/")[0] for agent in stand_in.agents] == ["leeway-route-planner"]


def test_no_address_is_asked_twice_not_even_a_miss(stand_in):
    addresses = SURE | {"twin": "2  Mill Lane ", "lost": "Nowhere", "blank": ""}
    assert geocode(addresses) == geocode(addresses)
    assert stand_in.asked == [*SURE.values(), "Nowhere"]


@pytest.mark.parametrize(
    ("address", "doubt"),
    [
        ("4 Church Street", "30 km away"),
        ("5 Lost Close, Port", "only the area"),
        ("99 Mill Lane", "number in the address was not matched"),
        ("6 High Street", "km from the other addresses"),
    ],
)
def test_doubtful_matches_are_listed_with_the_reason(address, doubt):
    points, [_, note] = locate(SURE | {"odd": address})
    assert "odd" in points
    assert note.startswith("Check 'odd'")
    assert doubt in note


def test_all_misses_are_listed_at_once():
    with pytest.raises(InputError) as error:
        locate(SURE | {"x": "Nowhere", "y": "Utopia"})
    assert str(error.value).splitlines()[1:] == [
        "'x' ('Nowhere'): not found.",
        "'y' ('Utopia'): not found.",
    ]


def test_requests_keep_their_distance(stand_in, monkeypatch):
    monkeypatch.setenv("SVRP_GEOCODER_SECONDS", "0.3")
    geocode(SURE)
    # Only a lower bound, which a slow machine can't break by much.
    assert sum(stand_in.gaps) > 0.3


def test_a_public_provider_cannot_be_hurried_or_sent_thousands(monkeypatch):
    """Only settings are read here; nothing is looked up."""
    monkeypatch.delenv("SVRP_GEOCODER_URL")
    geocoder = Geocoder.from_environment()
    assert geocoder.seconds >= 1
    with pytest.raises(InputError, match="501 new addresses are too many"):
        geocoder.check_amount([f"{number} Long Road" for number in range(501)])


@pytest.mark.parametrize(("status", "words"), [(429, "fewer requests"), (500, "no usable answer")])
def test_a_failure_stops_the_requests_and_keeps_what_was_found(stand_in, status, words):
    stand_in.status_after = (1, status)
    with pytest.raises(InputError, match=words):
        geocode(SURE)
    stand_in.status_after = None
    assert all(match.lat for match in geocode(SURE).values())
    assert stand_in.asked == [SURE["D"], SURE["a"], SURE["a"], SURE["b"]]


def test_an_unknown_provider_is_named(monkeypatch):
    monkeypatch.setenv("SVRP_GEOCODER", "atlas")
    with pytest.raises(InputError, match="can't set up the provider 'atlas'"):
        geocode(SURE)


def test_without_geopy_the_message_says_how_to_get_it():
    script = "import sys; sys.modules['geopy'] = None\n"
    script += "from svrp_core.roads.geocoding import geocode; geocode({'a': '1 Dock Road'})"
    errors = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stderr
    assert "InputError: Looking up addresses needs geopy. Install it" in errors


def test_nothing_is_sent_unasked_and_then_only_rows_without_coordinates(stand_in):
    text = "id,type,address,lat,lon\nD,depot,1 Dock Road,52,4.3\na,customer,2 Mill Lane,,\n"
    table = Upload("list.csv", text.encode())
    check_input(table)
    with pytest.raises(InputError, match="--geocode"):
        load_problem(table)
    assert stand_in.asked == []
    [customer] = load_problem(table, LoadOptions(geocode=True)).problem.customers
    assert (customer.lat, customer.lon) == (52.01, 4.31)
    assert stand_in.asked == ["2 Mill Lane"]


def test_a_worklist_looks_up_corrections_but_not_places_set_by_hand(stand_in):
    given = {"a": "2 Mil Lane", "b": "Secret Street", "D": "1 Dock Road"}
    work = Worklist.of(given).corrected("b", "Secret Street", 52.5, 4.5)
    work = work.with_matches(work.look_up())
    assert work.points == {"b": (52.5, 4.5), "D": (52.0, 4.3)}
    work = work.corrected("a", "2 Mill Lane", None, None)
    work = work.with_matches(work.look_up())
    assert work.points["a"] == (52.01, 4.31)
    assert stand_in.asked == ["2 Mil Lane", "1 Dock Road", "2 Mill Lane"]
    assert Worklist.of(given | {"D": "9 New Road"}, work).points.keys() == {"a", "b"}


def test_a_look_up_leaves_what_was_corrected_meanwhile():
    work = Worklist.of(SURE)
    matches = work.look_up()
    work = work.corrected("a", SURE["a"], 50, 4).corrected("b", "9 New Road", None, None)
    assert work.with_matches(matches).points == {"D": (52.0, 4.3), "a": (50, 4)}
