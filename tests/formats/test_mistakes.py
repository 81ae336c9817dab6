"""The mistakes that people make in customer tables, and the ways in which they write windows."""

import datetime as dt

import pytest

from svrp_core.model.base import InputError

PLACES = """\
id,type,lat,lon,demand
D,depot,52.10,4.30,
A,,52.12,4.31,1
B,,52.13,4.35,1
C,,52.08,4.28,1
E,,52.11,4.22,1
"""


def with_windows(*windows, header="window_start;window_end"):
    rows = (f"{n};52.1;4.3;1;{window}\n" for n, window in enumerate(windows))
    return f"id;lat;lon;demand;{header}\n" + "".join(rows)


def windows(report):
    return [customer.get("window") for customer in report["customers"]]


def test_swapped_coordinates_are_named_and_can_be_fixed(check):
    table = PLACES.replace("52.13,4.35", "4.35,52.13").replace("52.11,4.22", "4.22,52.11")
    (warning,) = check(table)["warnings"]
    assert "swapped for 'B' (row 4), 'E' (row 6)" in warning
    assert "--fix-coordinates" in warning
    assert check(table, fix_coordinates=True)["customers"] == check(PLACES)["customers"]


def test_a_latitude_above_90_can_only_be_a_longitude(check):
    report = check("id,lat,lon,qty\nA,-36.9,174.7,1\nB,174.8,-36.8,1\n")
    assert (report["customers"][1]["lat"], report["customers"][1]["lon"]) == (-36.8, 174.8)
    assert "swapped in row 3" in report["warnings"][0]


def test_a_row_at_zero_is_named_and_can_be_left_out(check):
    table = PLACES.replace("52.08,4.28", "0,0")
    (warning,) = check(table)["warnings"]
    assert "0, 0 of 'C' (row 5)" in warning
    fixed = check(table, fix_coordinates=True)
    assert [customer["id"] for customer in fixed["customers"]] == ["A", "B", "E"]
    assert fixed["warnings"] == ["Left out 'C', at 0, 0."]


def test_a_stop_far_from_the_others(check):
    (warning,) = check(PLACES.replace("52.08", "25.08"))["warnings"]
    assert "Far from all other stops: 'C' (row 5)" in warning


def test_loads_that_do_not_fit(check):
    heavy, too_much = check(PLACES.replace("4.31,1", "4.31,30"), capacity=20, vehicles=1)[
        "warnings"
    ]
    assert "'A' (row 3) is above the largest capacity, 20" in heavy
    assert "33 units, and the fleet carries 20" in too_much


def test_a_window_that_cannot_be_reached(check):
    table = "id,type,x,y,demand,window\nD,depot,0,0,,8:00-18:00\nA,,0,90,1,8:00-9:00\n"
    (warning,) = check(table)["warnings"]
    assert "'A' closes at 09:00, and a direct trip arrives at 09:30" in warning


def test_a_column_that_nearly_matches(check):
    report = check(with_windows("8:00;12:00", header="window_strat;window_end"))
    assert "'window_strat' is not used. Did you mean window_start?" in report["warnings"][0]


def test_an_ambiguous_number_is_named(check):
    table = 'id,x,y,demand\n1,2,3,"1,234"\n'
    with pytest.raises(InputError, match=r"row 2, column demand.*ambiguous.*1234 or 1\.234"):
        check(table)
    with pytest.raises(InputError, match="ambiguous"):
        check("id;x;y;demand\n1;2;3;1.234\n")
    assert check(table, decimal=".")["customers"][0]["demand"] == 1234
    assert check(table, decimal=",")["customers"][0]["demand"] == 1.234


def test_other_columns_settle_a_number_aloud(check):
    report = check('id,x,y,demand\n1,2.5,3,"1,234"\n')
    assert report["customers"][0]["demand"] == 1234
    assert "1,234 is ambiguous, and was read as 1234" in report["warnings"][0]


def test_all_faulty_rows_are_listed_at_once(check):
    table = (
        "id,x,y,demand,window_start,window_end\n"
        "A,1,1,5,,\nA,2,2,5,,\nB,3,3,-4,,\nC,4,4,lots,,\nE,5,5,1,17:00,08:00\nF,6,,1,25:99,\n"
    )
    with pytest.raises(InputError) as raised:
        check(table)
    expected = [
        "row 3, column id: 'A' repeats the id of row 2",
        "row 4, column demand: '-4' is negative",
        "row 5, column demand: 'lots' is not a number",
        "row 6, column window_end: the window ends (08:00) before it starts (17:00)",
        "row 7, column y: the cell is empty",
        "row 7, column window_start: '25:99' is not a time",
    ]
    for line, start in zip(str(raised.value).splitlines(), expected, strict=True):
        assert line.startswith(f"stops.csv, {start}")


def test_an_empty_demand_is_named(check):
    (warning,) = check(PLACES.replace("4.35,1", "4.35,"))["warnings"]
    assert "'B' (row 4) is empty, and was taken as 0" in warning


def test_customers_in_only_one_of_history_and_list_are_named(check):
    history = "id,2026-03-02,2026-03-03\nA,4,6\nB,1,2\nC,3,3\nStranger,9,9\n"
    warnings = " ".join(check(PLACES, history=history)["warnings"])
    assert "'Stranger'" in warnings
    assert "'E'" in warnings


@pytest.mark.parametrize(
    ("cells", "window"),
    [
        ("8:00;17:30", [480, 1050]),
        ("8am;5:30 P.M.", [480, 1050]),
        ("08:00:00;17h30", [480, 1050]),
        ("12am;noon", [0, 720]),
        ("2026-03-02 08:00;2026-03-02T17:30:00", [480, 1050]),
        ("480;1050", [480, 1050]),
        ("18:00;00:00", [1080, 1440]),
        ("17:00;08:00+1", [1020, 1920]),
        (";12:00", [0, 720]),
        ("9:00;", [540, None]),
        ("n/a;-", None),
    ],
)
def test_times_that_are_plain(check, cells, window):
    report = check(with_windows(cells), depot="52.1,4.3")
    assert (windows(report), report["warnings"]) == ([window], [])


@pytest.mark.parametrize(
    ("cell", "window"),
    [
        ("08:00-12:00", [480, 720]),
        ("8am – 12pm", [480, 720]),
        ("1-3pm", [780, 900]),
        ("9 to 5pm", [540, 1020]),
        ("before 10:00", [0, 600]),
        ("anytime", None),
    ],
)
def test_a_window_in_one_cell(check, cell, window):
    assert windows(check(with_windows(cell, header="Time window"))) == [window]


@pytest.mark.parametrize(
    ("cells", "window", "note"),
    [
        ("8;17", [480, 1020], "read as hours: 17 is 17:00"),
        ("8,5;17", [510, 1020], "read as hours"),
        ("8.30;17.00", [510, 1020], "read as hours and minutes"),
        ("0830;1200", [510, 720], "read as hours and minutes"),
        ("830;1700", [510, 1020], "read as hours and minutes"),
        ("800;1200", [800, 1200], "read as minutes after midnight: 1200 is 20:00"),
        ("0.333333;0.75", [480, 1080], "read as spreadsheet times"),
        ("22:00;02:00", [1320, 1560], "end after midnight"),
    ],
)
def test_times_that_need_a_note(check, cells, window, note):
    report = check(with_windows(cells))
    assert windows(report) == [window]
    assert note in report["warnings"][0]


def test_hours_among_minutes(check):
    report = check(with_windows("480;720", "8;17"))
    assert windows(report) == [[480, 720], [480, 1020]]
    assert "row 3 were read as hours" in report["warnings"][0]


def test_small_numbers_are_minutes_on_request_or_under_a_model_on_a_plane(check):
    table = "id,x,y,demand,window_start,window_end\nA,1,1,1,8,17\n"
    assert windows(check(table)) == [[480, 1020]]
    assert windows(check(table, time_unit="minutes")) == [[8, 17]]
    report = check(table, model="deterministic")
    assert windows(report) == [[8, 17]]
    assert "read as minutes" in report["warnings"][0]


def test_early_windows_of_a_night_round_are_on_the_next_day(check):
    report = check(with_windows("22:00;02:00", "01:00;03:00", "21:00;23:00"))
    assert windows(report) == [[1320, 1560], [1500, 1620], [1260, 1380]]


def test_spreadsheet_times_up_to_midnight(check, workbook):
    rows = [["id", "x", "y", "From", "To"], [1, 1, 1, dt.time(20), dt.timedelta(hours=24)]]
    assert windows(check(workbook(A=rows))) == [[1200, 1440]]


@pytest.mark.parametrize("day", ["03/04/2026", "4 Mar 2026", "46085"])
def test_a_due_date_is_no_window(check, day):
    report = check(with_windows(day, header="Due date"))
    assert windows(report) == [None]
    assert "'Due date' has no times" in report["warnings"][0]


def test_a_guessed_column_of_words_gives_way(check):
    report = check("id,x,y,Units,Qty,Service,Due\nA,1,1,kg,7,Next day,8:00-9:00\n")
    assert report["customers"] == [
        {"id": "A", "name": "", "x": 1, "y": 1, "demand": 7, "window": [480, 540]}
    ]
    assert "'Service' has no numbers" in report["warnings"][0]


def test_doubtful_readings_get_a_note(check):
    report = check(
        "id,x,y,demand,service_minutes,priority\n"
        "A,4.31,52.1,1,10:00,0\nB,4.35,52.2,1,0:10,1\nC,4.4,52.0,1,,\n"
    )
    degrees, service, priorities = report["warnings"][:3]
    assert "look like degrees" in degrees
    assert "row 2 was read as hours and minutes: 10:00 is 600 minutes" in service
    assert "raised by 1" in priorities
    assert [customer.get("priority", 1) for customer in report["customers"]] == [1, 2, 1]
