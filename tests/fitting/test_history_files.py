import io
from datetime import date, timedelta

import pytest
import xlsxwriter

from svrp_core.fitting.options import HistoryOptions
from svrp_core.formats.history import history_file, read_history
from svrp_core.formats.sources import Upload
from svrp_core.model.base import InputError
from tests.fitting.histories import load, problem_of, read

SHOPS = problem_of({"id": "007", "name": "Żabka & Söhne"}, {"id": "2", "name": "Mill"})
DAYS = ("2026-03-13", "2026-03-14")
ORDERS = [[4, 7.5], [5, 0]]


def refusal(text, **options):
    with pytest.raises(InputError) as error:
        read(SHOPS, text, **options)
    return str(error.value)


@pytest.mark.parametrize(
    "text",
    [
        "id,2026-03-13,2026-03-14\n007,4,5\n2,7.5,0",
        ",2026-03-14,2026-03-13\n2,,7.5\n007,5,4",
        "Orders, March\n\nId,Name,3/13/2026,3/14/2026,Total\n"
        "7,x,4,5,9\n2,y,7.5,-,7.5\nTotal,,11.5,5",
        "Store;13.03.2026;14.03.2026\nżabka & söhne;4;5\nMILL;7,5;0",
        "id,46094,46095\n007,4,5\n2,7.5,0",
        "date,007,2\n13/03/2026,4,7.5\n14/03/2026,5,",
        "Day\tŻabka & Söhne\tMill\tTotal\n13 Mar 2026\t4\t7.5\t11.5\n14 Mar 2026\t5\t0\t5",
        "id,date,quantity\n007,2026-03-13,4\n2,2026-03-13,7.5\n007,2026-03-14,5",
        "OrderId,CustomerNo,Price,Qty,DeliveryDate\n"
        "2,007,9,4,13/3/26\n7,2,9,7.5,13/3/26\n8,007,9,5,14/3/26",
        "when,who,n\n2026-03-13 08:00,Mill,7\n"
        "2026-03-13T09:00:00Z,Mill,0.5\n20260313,007,4\n2026/3/14,007,5",
        'date,id,demand\n"Fri, March 13th, 2026",007,4\n13-Mar-26,2,7.5\n46095,007,5',
    ],
)
def test_every_layout_and_spelling_gives_the_same_days(text):
    history, _ = read(SHOPS, text)
    assert (history.ids, history.labels, history.orders.tolist()) == (("007", "2"), DAYS, ORDERS)


def test_a_workbook_gives_its_history_sheet_with_real_dates():
    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"default_date_format": "dd/mm/yyyy"}) as book:
        book.add_worksheet("Customers").write_row(0, 0, ["id", "lat"])
        sheet = book.add_worksheet("History")
        sheet.write_row(0, 0, ["id", date(2026, 4, 3), date(2026, 4, 5)])
        sheet.write_row(1, 0, [2, 1.234, 6])
    history, _ = read_history(SHOPS, Upload("b.xlsx", data.getvalue()), HistoryOptions())
    assert history.labels == ("2026-04-03", "2026-04-05")
    assert history.orders.tolist() == [[1.234], [6]]


def test_an_ambiguous_date_is_named_until_the_file_or_the_user_settles_it():
    text = "id,date,qty\n2,03/04/2026,1\n2,05/04/2026,1\n"
    message = refusal(text)
    assert "past.csv, row 2, column date: '03/04/2026' is ambiguous" in message
    assert "3 April or 4 March" in message
    assert read(SHOPS, text, date_order="dmy")[0].labels == ("2026-04-03", "2026-04-05")
    assert read(SHOPS, text, date_order="mdy")[0].labels == ("2026-03-04", "2026-05-04")
    assert read(SHOPS, text + "2,13/04/2026,1")[0].labels[0] == "2026-04-03"
    assert "no date with the month first" in refusal(text + "2,13/04/2026,1", date_order="mdy")
    assert "has the month first, but" in refusal(text + "2,13/04/2026,1\n2,04/14/2026,1")


def test_an_ambiguous_number_is_named_until_the_file_or_the_user_settles_it():
    text = "id;date;qty\n2;2026-03-13;1,234\n"
    assert "row 2, column qty: '1,234' is ambiguous" in refusal(text)
    assert read(SHOPS, text, decimal=".")[0].orders[0, 0] == 1234
    assert read(SHOPS, text, decimal=",")[0].orders[0, 0] == 1.234
    assert read(SHOPS, text + "2;2026-03-14;0,5")[0].orders[0, 0] == 1.234


def test_all_faulty_rows_are_listed_at_once():
    rows = ["2,2026-03-13,-4", "2,2026-03-14,lots", "2,2026-02-30,1", ",2026-03-15,1", "2,,1"]
    lines = refusal("\n".join(["id,date,qty", *rows, "2,soon,1"])).splitlines()
    causes = ["negative", "not a number", "not a date", "empty", "empty", "not a date"]
    for number, (line, cause) in enumerate(zip(lines, causes, strict=True), 2):
        assert line.startswith(f"past.csv, row {number}, column ")
        assert cause in line


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("id,date,qty\n", "no rows under its header"),
        ("007,2026-03-13,4\n2,2026-03-13,7", "has no header"),
        ("id,qty\n007,4", "has no dates"),
        ("date,qty\n2026-03-13,2", "no column of customers"),
        ("id,date\n007,2026-03-13", "no column of quantities"),
        ("id,date,order no\n007,2026-03-13,881", "no column of quantities"),
        ("id,date,qty\nX,2026-03-13,4", "names none of the customers"),
        ("id,date,qty\n2,2026-03-13,4\n2,2026-03-14,7,5", "row 3: '5' stands beyond"),
        ("id,2026-03-13,2026-03-1x,2026-03-15\n2,1,2,3", "'2026-03-1x' is not a date"),
    ],
)
def test_a_table_that_cannot_be_read_says_why(text, words):
    assert words in refusal(text)


def test_empty_and_repeated_orders_are_noted():
    text = "id,date,qty\n2,2026-03-13,4\n2,2026-03-13,1\n2,2026-03-14,n/a"
    history, notes = read(SHOPS, text)
    assert history.orders.tolist() == [[5], [0]]
    assert notes == [
        "An empty quantity counts as no order: row 4.",
        "A customer's further orders on one day were added up (1 in all).",
    ]


def test_a_choice_between_columns_is_stated():
    text = "id,order date,delivery date,pallets,kg\n2,2026-03-01,2026-03-13,4,900"
    history, notes = read(SHOPS, text)
    assert (history.labels, history.orders[0, 0]) == (DAYS[:1], 4)
    assert "from 'delivery date', not 'order date'" in notes[0]
    assert "from 'pallets', not 'kg'" in notes[1]


def test_too_many_days_are_refused_before_the_array_is_made():
    problem = problem_of(*(f"c{n}" for n in range(2500)))
    rows = (f"c{n},{date(2019, 1, 1) + timedelta(n)},1" for n in range(2500))
    with pytest.raises(InputError, match="past the limit of 5,000,000"):
        read(problem, "\n".join(["id,date,qty", *rows]))


@pytest.mark.parametrize(
    "text",
    [
        "scenario,probability,007,2\ncalm,0.75,4,7.5\nodd,0.25,5,0",
        "scenario;id;demand;probability\ncalm;007;4;75%\ncalm;2;7,5;75%\nodd;007;5;25%",
        "Case,probability,007,2\ncalm,0.75,4,7.5\nodd,0.25,5,0",
        "id,calm,odd\nprobability,75,25\n007,4,5\n2,7.5,0",
    ],
)
def test_scenario_tables_are_drawn_by_their_probabilities_and_are_in_sample(text):
    fitted, notes = load(SHOPS, text)
    past = fitted.uncertainty.demand.history
    assert (past.labels, past.probabilities) == (("calm", "odd"), (0.75, 0.25))
    assert list(map(list, past.orders)) == ORDERS
    assert [(c.demand, c.order_probability) for c in fitted.customers] == [(4.25, 1), (7.5, 0.75)]
    assert fitted.in_sample
    assert "in-sample" in notes


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("a,0.5,2,1\nb,0.3,2,1", "add up to 0.8"),
        ("a,0.5,2,1\na,0.4,007,1\nb,0.5,2,1", "row 3, column p: scenario 'a' has two"),
        ("a,1,2,1\nb,,2,1", "'b' has no probability"),
        ("a,likely,2,1", "'likely' is not a probability"),
    ],
)
def test_faulty_probabilities_are_refused(rows, words):
    assert words in refusal(f"scenario,p,id,qty\n{rows}")


@pytest.mark.parametrize(
    "text",
    [
        "id,2026-03-13,2026-03-14\n007,4,5\n2,1.234,0",
        "id,Day 1,Day 2\n007,4,5\n2,7.5,0",
        "scenario,probability,007,2\ncalm,0.75,4,7.5\nodd,0.25,5,0",
    ],
)
def test_a_problems_own_days_read_back_the_same(text):
    past = load(SHOPS, text)[0].uncertainty.demand.history
    assert read_history(SHOPS, history_file(past), HistoryOptions())[0].past_days() == past
