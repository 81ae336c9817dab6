"""However a table was saved, it reads like the clean one."""

import datetime as dt
import io
import struct
import tracemalloc
import unicodedata
import zipfile

import pytest
import xlsxwriter
import xlwt

from svrp_core.formats.loading import LoadOptions, customer_sheet, load_problem
from svrp_core.formats.sources import Upload
from svrp_core.formats.tables.numbers import Numbers
from svrp_core.formats.template import template_workbook
from svrp_core.model.base import InputError

CLEAN = """\
id,name,type,lat,lon,demand,window_start,window_end
D,Depot,depot,52.1,4.3,,07:00,18:00
007,Café Zoë,customer,52.15,4.35,12.5,08:00,12:00
8,Müller & Söhne,customer,52.05,4.4,1234,13:30,17:00
"""
GERMAN = CLEAN.replace(",", ";").replace(".", ",")
HEADER, *BODY = CLEAN.splitlines(keepends=True)
TYPED = [
    HEADER.strip().split(","),
    ["D", "Depot", "depot", 52.1, 4.3, None, dt.time(7), dt.time(18)],
    ["007", "Café Zoë", "customer", 52.15, 4.35, 12.5, dt.time(8), dt.time(12)],
    [8, "Müller & Söhne", "customer", 52.05, 4.4, 1234, dt.time(13, 30), dt.time(17)],
]
VARIANTS = {
    "bom": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "utf-16 without a mark": CLEAN.encode("utf-16-be"),
    "decomposed accents": unicodedata.normalize("NFD", CLEAN),
    "windows line ends": CLEAN.replace("\n", "\r\n"),
    "old mac line ends": CLEAN.replace("\n", "\r"),
    "semicolons and decimal commas": GERMAN,
    "thousands point": GERMAN.replace("1234", "1.234"),
    "thousands space": GERMAN.replace("1234", "1\u00a0234"),
    "thousands comma": CLEAN.replace("1234", '"1,234"'),
    "pipes": CLEAN.replace(",", "|"),
    "sep line": "sep=;\n" + GERMAN,
    "padded": CLEAN.replace(",", " , "),
    "upper case": HEADER.upper() + "".join(BODY).replace("depot", "DEPOT"),
    "title": "Orders, week 12, north\nExported:,2026-03-02\n\n" + CLEAN,
    "title over semicolons": "Orders, week 12, north\n" + GERMAN,
    "empty rows": CLEAN.replace("\n", "\n,,,,,,,\n\n"),
    "totals": CLEAN + "Total,,,,,1246.5,,\n",
    "totals of everything": CLEAN + "Total,,,156.3,13.05,1246.5,,\n",
    "header repeated": HEADER + BODY[0] + HEADER + "".join(BODY[1:]),
    "extra column": CLEAN.replace("\n", ",x\n").replace("end,x", "end,Remarks"),
    "empty first column": "".join("," + line for line in [HEADER, *BODY]),
    "usual names": "Cust No,Customer Name,Type,Lat,Long,ORDER_WEIGHT_KG,Ready,Due\n"
    + "".join(BODY),
    "units in cells": CLEAN.replace("12.5", "12.5 kg").replace("1234", "1234kg"),
    "units row": HEADER + ",,,(deg),(deg),kg,hh:mm,hh:mm\n" + "".join(BODY),
    "full-width digits": CLEAN.replace("12.5", "１２．５"),
    "degrees": CLEAN.replace("52.15,4.35", "52.15° N,E4.35"),
    "protected zeros": CLEAN.replace("007", '="007"'),
}


def test_the_clean_table(check):
    assert check(CLEAN) == {
        "depots": [{"id": "D", "name": "Depot", "lat": 52.1, "lon": 4.3, "window": [420, 1080]}],
        "customers": [
            {"id": "007", "name": "Café Zoë", "lat": 52.15, "lon": 4.35}
            | {"demand": 12.5, "window": [480, 720]},
            {"id": "8", "name": "Müller & Söhne", "lat": 52.05, "lon": 4.4}
            | {"demand": 1234, "window": [810, 1020]},
        ],
        "warnings": [],
    }


@pytest.mark.parametrize("variant", VARIANTS)
def test_a_variant_reads_like_the_clean_table(check, variant):
    assert check(VARIANTS[variant]) == check(CLEAN)


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        ("cp1252", "Crème brûlée"),
        ("cp1250", "Żabka Łódź Śródmieście"),
        ("cp1252", "Müller’s Straße"),
        ("cp850", "Müller & Söhne"),
        ("mac_roman", "Café Müller Söhne"),
        ("cp1251", "Магазин у дома"),
        ("cp932", "さくら商店"),
    ],
)
def test_a_code_page_is_guessed_aloud_or_stated(check, encoding, name):
    content = f"id,name,type,x,y,demand\nD,,depot,0,0,\n1,{name},,1,1,1\n".encode(encoding)
    guessed, stated = check(content), check(content, encoding=encoding)
    assert "--encoding" in guessed["warnings"][0]
    assert guessed["customers"][0]["name"] == stated["customers"][0]["name"] == name
    assert stated["warnings"] == []


def test_xlsx_with_a_title_and_typed_cells(check, workbook):
    assert check(workbook(Orders=[["Week 12"], [], *TYPED])) == check(CLEAN)


def test_a_failed_formula_is_named(check):
    output = io.BytesIO()
    with xlsxwriter.Workbook(output) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["x", "y", "demand", "window_end"])
        sheet.write_row(1, 0, [1, 2, 3])
        sheet.write_formula("D2", "=1/0", None, "#DIV/0!")
    assert "errors in the cells D2" in " ".join(check(output.getvalue())["warnings"])


def test_xls(check):
    book = xlwt.Workbook()
    sheet, output = book.add_sheet("Orders"), io.BytesIO()
    as_time = xlwt.easyxf(num_format_str="h:mm")
    for number, row in enumerate(TYPED):
        for at, value in enumerate(row):
            sheet.write(number, at, value, *[as_time] * isinstance(value, dt.time))
    book.save(output)
    assert check(output.getvalue()) == check(CLEAN)


def test_ods(check):
    def cell(value):
        if isinstance(value, dt.time):
            kind = f'office:value-type="time" office:time-value="PT{value:%HH%MM}00S"'
        elif isinstance(value, int | float):
            kind = f'office:value-type="float" office:value="{value}"'
        else:
            kind = 'office:value-type="string"'
        text = str(value or "").replace("&", "&amp;")
        return f"<table:table-cell {kind}><text:p>{text}</text:p></table:table-cell>"

    rows = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in TYPED)
    assert check(ods(rows)) == check(CLEAN)


def ods(rows, prologue=""):
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr(
            "content.xml",
            f"{prologue}"
            '<office:document-content><office:body><office:spreadsheet><table:table table:name="A">'
            f"{rows}</table:table></office:spreadsheet></office:body></office:document-content>",
        )
    return output.getvalue()


@pytest.mark.parametrize(
    ("cell", "value"),
    [("1.234,5", 1234.5), ("1,234.5", 1234.5), ("1'234", 1234), ("0,125", 0.125), ("1e3", 1000)],
)
def test_numbers_that_settle_themselves(cell, value):
    assert Numbers().read(cell) == value


def test_a_number_in_a_workbook_is_never_ambiguous(check, workbook):
    content = workbook(A=[["id", "x", "y", "demand"], [1, 2, 3, 1.234]])
    assert check(content)["customers"][0]["demand"] == 1.234


def test_it_says_which_column_it_took_and_can_be_corrected(check):
    table = "Store,Lat,Long,Weight,Pallets\nA,52.1,4.3,900,3\n"
    report = check(table)
    assert report["customers"][0] == {"id": "A", "name": "A", "lat": 52.1, "lon": 4.3, "demand": 3}
    assert "'Pallets' as demand, not 'Weight'" in report["warnings"][0]
    assert check(table, columns={"demand": "weight"})["customers"][0]["demand"] == 900
    sheet = customer_sheet(Upload("a.csv", table.encode()), LoadOptions(columns={"demand": ""}))
    assert sheet.columns.mapping == {"name": "Store", "lat": "Lat", "lon": "Long"}
    assert sheet.columns.unused == ["Weight", "Pallets"]
    with pytest.raises(InputError, match=r"no column 'Mass'. Choose from Store, Lat"):
        check(table, columns={"demand": "Mass"})


def test_a_table_without_a_header_is_mapped_by_position(check):
    table = "A,52.1,4.3\nB,52.2,4.4\n"
    with pytest.raises(InputError, match="'column 1', 'column 2', 'column 3'"):
        check(table)
    report = check(table, columns={"id": "column 1", "lat": "column 2", "lon": "column 3"})
    assert [customer["id"] for customer in report["customers"]] == ["A", "B"]


def test_a_filling_station_named_total_is_a_customer(check):
    table = "name,lat,lon,qty\nA,52.1,4.3,1\nB,52.3,4.3,1\nTotal,52.2,4.4,2\n"
    assert check(table)["customers"][2]["id"] == "Total"


def test_a_footer_is_left_out_aloud(check):
    report = check(CLEAN + "Printed by the order system\n")
    assert len(report["customers"]) == 2
    assert "Left out row 5" in report["warnings"][0]


def test_other_columns(check):
    table = (
        "id;Coordinates;Service (sec);Probability;Priority;demand_variance;Street;ZIP;City\n"
        "1;52.1, 4.3;600;80%;high;9;Mill Lane 4;0123;Oakby\n"
    )
    assert check(table)["customers"][0] == {
        **{"id": "1", "name": "", "lat": 52.1, "lon": 4.3, "address": "Mill Lane 4, 0123, Oakby"},
        **{"service_minutes": 10, "order_probability": 0.8, "priority": 3},
        **{"demand": 0, "demand_std": 3},
    }


def test_users_text_stays_as_it_is(check):
    names = ["=1+1", "<img src=x onerror=alert(1)>", "${x}", "{{7*7}}", "[a](b)", "NA"]
    table = "name,x,y\n" + "".join(f"{name},{at},1\n" for at, name in enumerate(names))
    customers = check(table)["customers"]
    assert [(c["id"], c["name"]) for c in customers] == [(name, name) for name in names]


def test_the_depot_by_id_name_or_location(load):
    table = "id,name,lat,lon,qty\n1,Yard,52.1,4.3,0\n2,Shop,52.2,4.4,5\n"
    with pytest.raises(InputError, match="--depot"):
        load(table)
    with pytest.raises(InputError, match="such as 'Yard'"):
        load(table, depot="Yrad")
    assert load(table, depot="1").problem == load(table, depot="yard").problem
    added = load(table, depot="52.0, 4.25").problem
    assert (added.depots[0].lat, added.depots[0].lon, len(added.customers)) == (52, 4.25, 2)


def test_addresses_are_not_looked_up_unasked(load, check):
    table = "id,type,address\nD,depot,1 Mill Lane\n2,,9 Fern Street\n"
    with pytest.raises(InputError, match=r"'2' \(row 3\).*--geocode"):
        load(table)
    assert check(table)["customers"] == [
        {"id": "2", "name": "", "address": "9 Fern Street", "demand": 0}
    ]


def test_the_template_is_read_back_whole():
    loaded = load_problem(Upload("template.xlsx", template_workbook()))
    problem, van = loaded.problem, loaded.problem.fleet[0]
    assert [customer.id for customer in problem.customers] == ["001", "002", "003"]
    assert (problem.customers[1].window_start, problem.customers[1].window_end) == (540, 780)
    assert (van.capacity, van.count, van.depot, van.shift) == (30, None, "D", 480)
    assert len(problem.uncertainty.demand.history.orders) == 10
    assert not [warning for warning in loaded.warnings if "--sheet" in warning]


def test_sheets_of_vehicles_and_matrices(load, workbook):
    vehicles = [["Type", "Number", "Payload (kg)", "Shift"], ["van", 2, 900, 8], ["truck", 1, 5000]]
    distances = [["", "D", "007", 8], ["D", 0, 9, 10], ["007", 9, 0, 14], [8, 11, 14, 0]]
    content = workbook(Distances=distances, Fleet=vehicles, Stops=TYPED, History=[["date", "id"]])
    loaded = load(content)
    kinds = [(k.name, k.count, k.capacity, k.shift) for k in loaded.problem.fleet]
    assert kinds == [("van", 2, 900, 480), ("truck", 1, 5000, 480)]
    assert "read as hours" in loaded.warnings[0]
    assert loaded.problem.travel.matrices.distances[2].tolist() == [11, 14, 0]


def test_it_says_which_sheet_it_took(check, workbook):
    content = workbook(Monday=TYPED, Tuesday=TYPED[:3])
    assert "left out 'Tuesday'" in check(content)["warnings"][0]
    assert len(check(content, sheet="tuesday")["customers"]) == 1


class TestLimits:
    def test_ten_thousand_customers_and_no_more(self, check):
        def table(count):
            rows = "".join(f"{n},,{n % 100},{n // 100},1\n" for n in range(count))
            return "id,type,x,y,demand\nD,depot,0,0,0\n" + rows

        assert len(check(table(10_000))["customers"]) == 10_000
        for count in (10_001, 300_000):
            with pytest.raises(InputError, match="more than 10,000 customers"):
                check(table(count))

    def test_reading_and_warning_make_no_matrix(self, load):
        count = 3000
        rows = "".join(f"{n},,52.{n % 50:03},4.{n // 50:03},1,17:00\n" for n in range(count))
        table = "id,type,lat,lon,demand,window_end\nD,depot,52,4,,\n" + rows
        load(CLEAN)  # whatever is imported on first use
        tracemalloc.start()
        try:
            assert len(load(table).problem.customers) == count
            _, peak = tracemalloc.get_traced_memory()
        finally:
            tracemalloc.stop()
        assert peak < 2 * count**2  # half of one float32 matrix

    def test_a_large_file_is_refused_unread(self, tmp_path):
        with (tmp_path / "big.csv").open("wb") as file:
            file.truncate(100_000_001)
        with pytest.raises(InputError, match="limit of 100 MB"):
            load_problem(tmp_path / "big.csv")

    def test_a_workbook_that_unpacks_to_too_much(self, check, workbook):
        content = bytearray(workbook(A=TYPED))
        struct.pack_into("<I", content, content.rindex(b"PK\x01\x02") + 24, 300_000_000)
        with pytest.raises(InputError, match="unpacks to more than the limit of 200 MB"):
            check(bytes(content))

    def test_a_stray_cell_far_away(self, check, workbook):
        content = workbook(A=[*TYPED, *[[]] * 50_000, [None] * 16_000 + ["x"]])
        with pytest.raises(InputError, match="stray cells"):
            check(content)

    def test_repeated_cells_of_an_ods_file(self, check):
        cell = '<table:table-cell table:number-columns-repeated="90" office:value-type="float" '
        row = f'<table:table-row table:number-rows-repeated="1000000">{cell} office:value="1"/>'
        with pytest.raises(InputError, match="the limit is 10,000,000"):
            check(ods(row + "</table:table-row>"))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "is empty"),
        (b",,\n,,\n", "no cells"),
        (HEADER, "no rows below its header"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)), "neither text nor a workbook"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"\xd0\xcf\x11\xe0 cut short", "damaged"),
        ("<html><table></table></html>", "web page"),
        (CLEAN.encode().replace(b"Depot", b"Dep\xf4t"), "row 2 holds a byte that is not UTF-8"),
        (CLEAN.replace("Zoë", "Zo\0"), "row 3 holds a null"),
        (CLEAN.replace("12.5", "n/a"), "row 3, column demand: 'n/a' is not a number"),
        ("{not json", "not valid JSON"),
        ("id,qty\n1,2\n", "no column for lat and lon"),
        ("id,lat,lnogitude\n1,2,3\n", "Did you mean lon"),
        (CLEAN.replace("Café", '"Café'), "row 3: a quotation mark"),
        (CLEAN.replace("Café Zoë", "Café, Zoë"), "row 3: it has 9 cells"),
        (CLEAN.replace("52.15,4.35", ","), "row 3: '007' has no location"),
        (CLEAN.replace("52.15", "5215"), "row 3, column lat: 5215 is not within"),
        (CLEAN.replace("12.5", "12 kg").replace("1234", "2 t"), "row 4.*not in kg"),
    ],
)
def test_what_cannot_be_read_gets_its_cause(check, content, cause):
    with pytest.raises(InputError, match=cause):
        check(content)


def test_a_folder_or_a_missing_file(tmp_path):
    for path, cause in ((tmp_path, "can't be read"), (tmp_path / "no.csv", "no file")):
        with pytest.raises(InputError, match=cause):
            load_problem(path)
