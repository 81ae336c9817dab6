import io

import pytest
import xlsxwriter

from svrp_core.formats.loading import LoadOptions, check_input, load_problem
from svrp_core.formats.sources import Upload


def _file(content, name):
    return Upload(name, content.encode() if isinstance(content, str) else content)


def _options(values):
    for name in ("distances", "durations", "history", "trips", "settings"):
        if isinstance(values.get(name), str):
            values[name] = _file(values[name], "settings.toml" if name == "settings" else name)
    return LoadOptions.parse(values)


@pytest.fixture
def check():
    """Call it with a file's content and options, in which files are content too."""
    return lambda content, **options: check_input(_file(content, "stops.csv"), _options(options))


@pytest.fixture
def load():
    return lambda content, **options: load_problem(_file(content, "stops.csv"), _options(options))


@pytest.fixture
def workbook():
    """Call it with rows for each sheet name, for the bytes of an xlsx file."""

    def make(**sheets):
        output = io.BytesIO()
        options = {"in_memory": True, "default_date_format": "hh:mm", "strings_to_formulas": False}
        with xlsxwriter.Workbook(output, options) as book:
            for name, rows in sheets.items():
                sheet = book.add_worksheet(name)
                for number, row in enumerate(rows):
                    sheet.write_row(number, 0, row)
        return output.getvalue()

    return make
