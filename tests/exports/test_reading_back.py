"""An exported plan reads back as the same plan, whatever a spreadsheet did to it."""

import csv
import io
import random

import pytest
import xlsxwriter
from python_calamine import CalamineWorkbook

from svrp_core.exports import export_bytes
from svrp_core.formats.plans import read_plan
from svrp_core.formats.sources import Upload
from svrp_core.model.base import InputError
from svrp_core.model.places import Customer
from tests.exports.results import plan_of, result_of


def read(data, result, name="plan"):
    return read_plan(Upload(name, data), result.problem)


def csv_rows(result):
    text = export_bytes(result, result.best, "csv").decode("utf-8-sig")
    return list(csv.reader(io.StringIO(text, newline="")))


def as_csv(rows, **dialect):
    text = io.StringIO()
    csv.writer(text, **dialect).writerows(rows)
    return text.getvalue().encode()


def sheets_of(result):
    book = CalamineWorkbook.from_filelike(io.BytesIO(export_bytes(result, result.best, "xlsx")))
    return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


def as_workbook(sheets):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"strings_to_formulas": False}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return content.getvalue()


def shuffled(rows, seed):
    return [rows[0], *random.Random(seed).sample(rows[1:], len(rows) - 1)]


@pytest.mark.parametrize("extension", ["csv", "xlsx", "json"])
def test_everything_reads_back(hostile, planar, extension):
    for result in (hostile, planar):
        assert read(export_bytes(result, result.best, extension), result) == result.best.bare()


@pytest.mark.parametrize("seed", range(3))
def test_the_order_of_rows_does_not_matter(hostile, seed):
    assert read(as_csv(shuffled(csv_rows(hostile), seed)), hostile) == hostile.best.bare()
    sheets = {name: shuffled(rows, seed) for name, rows in sheets_of(hostile).items()}
    assert read(as_workbook(sheets), hostile) == hostile.best.bare()


def test_semicolons_and_decimal_commas(hostile):
    rows = csv_rows(hostile)
    for column in map(rows[0].index, ("departure_minutes", "wait_minutes", "refill_below")):
        for row in rows[1:]:
            row[column] = row[column].replace(".", ",")
    assert read(as_csv(rows, delimiter=";"), hostile) == hostile.best.bare()


def test_a_csv_that_was_saved_as_a_workbook(hostile):
    assert read(as_workbook({"plan": csv_rows(hostile)}), hostile) == hostile.best.bare()


def test_ids_that_lost_their_zeros(planar):
    customers = [Customer(id=f"00{n}", x=n, y=1) for n in (1, 2, 3)]
    result = result_of(planar.problem.replace(customers=customers), plan_of(["003", "001", "002"]))
    data = export_bytes(result, result.best, "csv").replace(b"customer,00", b"customer,")
    assert read(data, result) == result.best.bare()


def test_renumbering_a_stop_moves_it(planar):
    rows = csv_rows(planar)
    rows[2][2] = "3.5"
    first, second, third, fourth = planar.best.routes[0].stops
    assert read(as_csv(rows), planar).routes[0].stops == (second, third, first, fourth)


def test_a_row_pasted_into_another_sheet_joins_its_route(planar):
    sheets = sheets_of(planar)
    moved = sheets["Route 1"].pop(2)
    sheets["Route 2"].append(moved)
    with pytest.raises(InputError, match=r"sheet Route 2, row 8, column stop: .* 1\.5 goes after"):
        read(as_workbook(sheets), planar)
    moved[1] = 9
    first, second, _ = planar.best.routes
    routes = read(as_workbook(sheets), planar).routes
    assert routes[0].stops == first.stops[1:]
    assert routes[1].stops == (*second.stops, first.stops[0])


@pytest.mark.parametrize(
    ("column", "cell", "message"),
    [
        ("id", "nobody", "row 3, column id: 'nobody' is not among the customers"),
        ("stop", "", "row 3, column stop: the cell is empty"),
        ("stop", "first", "row 3, column stop: 'first' is not a number"),
        ("wait_minutes", "-1", "row 3, column wait_minutes: -1 is negative"),
        ("departure_minutes", "09:00", "row 3, column departure_minutes: .* another departure"),
        ("vehicle", "van-2", "row 3, column vehicle: .* change both"),
        ("route", "2", "column vehicle: route 2 has 'van-2' here and 'van-1' in plan.csv, row 3"),
        ("route", "9", "row 3, column route: 'van-1' has route 9 here"),
    ],
)
def test_a_bad_edit_is_named_by_row_and_column(planar, column, cell, message):
    rows = csv_rows(planar)
    rows[2][rows[0].index(column)] = cell
    with pytest.raises(InputError, match=message):
        read(as_csv(rows), planar, "plan.csv")


def test_a_repeated_row_names_both(planar):
    rows = csv_rows(planar)
    with pytest.raises(InputError, match=r"row 20, column id: .* also in plan, row 3"):
        read(as_csv([*rows, rows[2]]), planar)


def test_sol_keeps_the_order_and_the_kinds(hostile):
    plan = read(export_bytes(hostile, hostile.best, "sol"), hostile)
    kind_of = hostile.problem.kind_of
    assert {(kind_of(route.vehicle), route.stops) for route in plan.routes} == {
        (kind_of(route.vehicle), route.stops) for route in hostile.best.routes
    }
