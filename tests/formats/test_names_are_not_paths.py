"""No name in an upload makes Leeway read or write a file."""

import io
import zipfile

import pytest

from svrp_core.dashboard.parts.text import file_name
from svrp_core.formats.loading import LoadOptions, load_problem
from svrp_core.formats.settings_file import stated_settings
from svrp_core.formats.sources import Upload
from svrp_core.model.base import InputError
from tests.formats.test_settings_and_saved import STOPS
from tests.formats.test_tables import ods

ROWS = [line.split(",") for line in STOPS.splitlines()]


@pytest.fixture
def private(tmp_path, monkeypatch):
    """A file beside the working folder. The test fails if any file comes, goes or changes."""
    file = tmp_path / "private.csv"
    file.write_text(",D,A\nD,0,777\nA,777,0\n")
    (tmp_path / "work").mkdir()
    monkeypatch.chdir(tmp_path / "work")
    before = sorted(tmp_path.rglob("*")), file.read_text()
    yield file
    assert (sorted(tmp_path.rglob("*")), file.read_text()) == before


def test_an_uploads_name_is_only_a_title(private):
    for name in (str(private), "../private.csv", "..\\private.csv", "grocery", "\0"):
        problem = load_problem(Upload(name, STOPS.encode())).problem
        assert [customer.id for customer in problem.customers] == ["A"]


def test_pasted_text_that_is_a_path_is_only_text(private, load):
    with pytest.raises(InputError, match="no rows below its header"):
        load(str(private))


@pytest.mark.parametrize("key", ["distances", "durations", "history", "trips"])
def test_uploaded_settings_name_no_file(private, load, key):
    for path in (private.as_posix(), "../private.csv"):
        with pytest.raises(InputError, match=f"an upload can't name a file in input.{key}"):
            load(STOPS, settings=f'[input]\n{key} = "{path}"')


def test_what_a_saved_problem_calls_stated_names_no_file(private, load):
    stated = ["input.distances", "costs.unknown", "model.x", "fleet.unknown", "travel.speed"]
    problem = load(STOPS).problem.replace(name=str(private), stated=stated, travel={"speed": 9})
    assert stated_settings(problem) == {"travel": {"speed": 9}}


def test_a_workbooks_members_are_never_unpacked(private, load, workbook):
    content = io.BytesIO(workbook(Customers=ROWS))
    with zipfile.ZipFile(content, "a") as archive:
        for name in ("../private.csv", str(private), "../worksheets/new.xml"):
            archive.writestr(name, "changed")
    assert len(load(content.getvalue()).problem.customers) == 1


def test_a_workbook_cannot_include_a_file(private, check):
    def row(*texts):
        cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
        return f"<table:table-row>{''.join(map(cell.format, texts))}</table:table-row>"

    entity = f'<!DOCTYPE d [<!ENTITY file SYSTEM "{private.as_uri()}">]>'
    content = ods(row("name", "x", "y") + row("a &file;", 1, 2), prologue=entity)
    try:
        answer = check(content)
    except InputError as error:
        answer = error
    assert "777" not in str(answer)


def test_a_null_character_in_a_path_is_bad_input(tmp_path):
    settings = tmp_path / "settings.toml"
    settings.write_text('input.distances = "a\\u0000b"')
    with pytest.raises(InputError, match="not the name of a file"):
        load_problem(Upload("stops.csv", STOPS.encode()), LoadOptions(settings=settings))


@pytest.mark.parametrize(
    ("title", "name"),
    [
        ("City groceries Plan 2", "city-groceries-plan-2.csv"),
        ("../../home/Plan", "home-plan.csv"),
        ('C:\\a"\r\nb\0.exe', "c-a-b-exe.csv"),
        ("..", "leeway.csv"),
        ("店" * 100, "店" * 60 + ".csv"),
    ],
)
def test_a_downloads_name_has_no_folder(title, name):
    assert file_name(title, "csv") == name
