"""The cells of xlsx, xls and ods workbooks, as text."""

import datetime as dt
import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from typing import IO
from xml.parsers import expat

from svrp_core.formats.sources import MEGABYTE, ZIP, Upload
from svrp_core.model.base import InputError

MOST_UNPACKED_BYTES = 200 * MEGABYTE
MOST_CELLS = 10_000_000

_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    expat.ExpatError,
    EOFError,
    OSError,
    RuntimeError,
    ValueError,
)
# A cell that holds only formatting closes itself, and takes no memory.
_FILLED_CELL = re.compile(rb"""[<:]c\s(?:[^<>]*?\s)??r=["']([A-Za-z]{1,7})(\d{1,12})[^<>/]*>""")
_ERROR_CELL = re.compile(rb'<c r="([A-Z]+\d+)"[^<>]* t="e"')


class Exact(str):
    """A number that a workbook stored as a number, so that its decimal mark is beyond doubt."""

    __slots__ = ()


def read_sheets(file: Upload) -> dict[str, Iterator[list[str]]]:
    """The rows of each visible sheet, from its first row and column on."""
    from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    try:
        if file.data.startswith(ZIP):
            _check_unpacked(file)
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(file.data))
        sheets = [
            workbook.get_sheet_by_name(sheet.name)
            for sheet in workbook.sheets_metadata
            if sheet.visible == SheetVisibleEnum.Visible and sheet.typ == SheetTypeEnum.WorkSheet
        ]
        _check_cells(file, sum((s.end[0] + 1) * (s.end[1] + 1) for s in sheets if s.end))
        values = {sheet.name: sheet.to_python(skip_empty_area=False) for sheet in sheets}
    except InputError:
        raise
    except (CalamineError, *_DAMAGE):
        raise InputError(
            f"{file.name} is damaged, has a password or is not a workbook. "
            "Open it in a spreadsheet and save it again as xlsx or CSV."
        ) from None
    return {name: (list(map(_as_text, row)) for row in rows) for name, rows in values.items()}


def error_cells(file: Upload) -> list[str]:
    """The cells of an xlsx file, such as F7, whose formula failed. They are read as empty."""
    if not file.data.startswith(ZIP):
        return []
    with zipfile.ZipFile(io.BytesIO(file.data)) as archive:
        chunks = (chunk for name in _xlsx_sheets(archive) for chunk in _chunks(archive, name))
        found = (_ERROR_CELL.findall(chunk) for chunk in chunks if b't="e"' in chunk)
        return [cell.decode() for cells in found for cell in cells]


def _xlsx_sheets(archive: zipfile.ZipFile) -> list[str]:
    return [name for name in archive.namelist() if re.search(r"worksheets/[^/]*\.xml$", name)]


def _chunks(archive: zipfile.ZipFile, name: str) -> Iterator[bytes]:
    """Overlapping a little, so that no tag is only ever seen cut in two."""
    tail = b""
    with archive.open(name) as part:
        while chunk := part.read(MEGABYTE):
            yield tail + chunk
            tail = chunk[-200:]


def _check_unpacked(file: Upload) -> None:
    with zipfile.ZipFile(io.BytesIO(file.data)) as archive:
        if sum(part.file_size for part in archive.infolist()) > MOST_UNPACKED_BYTES:
            raise InputError(
                f"{file.name} unpacks to more than the limit of "
                f"{MOST_UNPACKED_BYTES // MEGABYTE} MB. Copy the rows you need to a new workbook."
            )
        _check_cells(file, sum(_extent(archive, name) for name in _xlsx_sheets(archive)))
        if "content.xml" in archive.namelist():
            with archive.open("content.xml") as content:
                _OdsExtent(file).check(content)


class _OdsExtent:
    """An ods file can repeat one cell a billion times in a few bytes."""

    def __init__(self, file: Upload) -> None:
        self._file = file
        self._earlier = self._cells = self._rows = self._column = self._width = 0

    def check(self, content: IO[bytes]) -> None:
        parser = expat.ParserCreate()
        parser.StartElementHandler = self._count
        parser.ParseFile(content)

    def _count(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "table:table":
            self._earlier, self._rows, self._width = self._cells, 0, 0
        elif tag == "table:table-row":
            self._rows += int(attributes.get("table:number-rows-repeated", 1))
            self._column = 0
        elif tag.endswith("table-cell"):
            self._column += int(attributes.get("table:number-columns-repeated", 1))
            if "office:value-type" in attributes:
                self._width = max(self._width, self._column)
                self._cells = self._earlier + self._rows * self._width
                _check_cells(self._file, self._cells)


def _extent(archive: zipfile.ZipFile, sheet: str) -> int:
    """Rows times columns. One stray cell far away would make the reader allocate all between."""
    rows = columns = 0
    for chunk in _chunks(archive, sheet):
        cells = _FILLED_CELL.findall(chunk)
        rows = max([rows, *map(int, {row for _, row in cells})])
        columns = max([columns, *map(_column_number, {column for column, _ in cells})])
    return rows * columns


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(letters.upper()[::-1]))


def _check_cells(file: Upload, cells: int) -> None:
    if cells > MOST_CELLS:
        raise InputError(
            f"{file.name} spans {cells:,} cells, and the limit is {MOST_CELLS:,}. "
            "Delete stray cells far below or to the right of the table."
        )


def _as_text(value: object) -> str:
    match value:
        case bool():
            return str(value).lower()
        case int() | float():
            return Exact(f"{value:.15g}")
        case dt.datetime() if value.time() == dt.time():
            return value.date().isoformat()
        case dt.timedelta():
            minutes, seconds = divmod(round(value.total_seconds()), 60)
            return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
    return str(value)
