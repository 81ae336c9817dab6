"""Getting at a file's bytes and text, within the limits on size."""

import codecs
from dataclasses import dataclass, field
from pathlib import Path

from svrp_core.formats.code_pages import guess_code_page
from svrp_core.model.base import InputError

MEGABYTE = 1_000_000
MOST_FILE_BYTES = 100 * MEGABYTE
MOST_JSON_BYTES = 2000 * MEGABYTE  # room for a result with both matrices of the largest problem

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"  # how workbooks begin
_START = 100  # bytes that tell JSON from other files


@dataclass(frozen=True)
class Upload:
    """A file's content, or pasted text as UTF-8. The name serves messages and is never a path."""

    name: str
    data: bytes = field(repr=False)


Source = str | Path | Upload


def fetch(source: Source) -> Upload:
    """The content of a path or an upload. Raises InputError if it is empty or too large."""
    if not isinstance(source, Upload):
        source = _from_disk(Path(source))
    _check_size(source.name, len(source.data), source.data[:_START])
    if not source.data or source.data.isspace():
        raise InputError(f"{source.name} is empty. Choose a file with rows in it.")
    return source


def is_workbook(file: Upload) -> bool:
    return file.data.startswith((ZIP, _OLD_EXCEL))


def decode(file: Upload, encoding: str | None = None) -> tuple[str, list[str]]:
    """The file's text with Unix line ends, and a note if its encoding had to be guessed."""
    notes = []
    chosen = _marked_encoding(file.data) or encoding
    if chosen is None and not _is_utf8(file.data):
        _refuse_damaged_utf8(file)
        chosen = guess_code_page(file.data)
        notes.append(
            f"{file.name} is not UTF-8 and was read as {chosen}. If names look wrong, save it as "
            "UTF-8 or choose the encoding (--encoding)."
        )
    try:
        text = file.data.decode(chosen or "utf-8")
    except UnicodeError:
        raise InputError(f"{file.name} is not {chosen} text. Save it as UTF-8.") from None
    except (LookupError, ValueError):
        raise InputError(f"There is no encoding {chosen!r}. Try utf-8 or cp1252.") from None
    text = text.lstrip("\ufeff").rstrip("\0\x1a")
    if 0 < text.count("\0") < len(text) / 100 and "\x01" not in text:
        raise _stray(file, text, "\0", "a null character")
    if "\0" in text or text.startswith("%PDF"):
        raise InputError(f"{file.name} is neither text nor a workbook. Save it as CSV or xlsx.")
    return text.replace("\r\n", "\n").replace("\r", "\n"), notes


def check_json_encoding(file: Upload) -> None:
    """JSON is Unicode by its standard, and a guessed code page would garble its text unseen."""
    if not (_marked_encoding(file.data) or _is_utf8(file.data)):
        row = file.data.decode(errors="replace").partition("\ufffd")[0].count("\n") + 1
        raise InputError(f"{file.name}, row {row} is not UTF-8, as JSON must be. Save it as UTF-8.")


def _from_disk(path: Path) -> Upload:
    if "\0" in str(path):
        raise InputError(f"{str(path)!r} is not the name of a file. Check it.")
    try:
        with path.open("rb") as file:
            start, size = file.peek(_START)[:_START], path.stat().st_size
            _check_size(path.name, size, start)
            return Upload(path.name, file.read(size or _limit(start) + 1))  # a pipe has no size
    except FileNotFoundError:
        raise InputError(f"There is no file {path}. Check the name and the folder.") from None
    except OSError as error:
        raise InputError(f"{path} can't be read: {error.strerror}. Name a readable file.") from None


def _limit(start: bytes) -> int:
    is_json = start.removeprefix(codecs.BOM_UTF8).lstrip().startswith(b"{")
    return MOST_JSON_BYTES if is_json else MOST_FILE_BYTES


def _check_size(name: str, size: int, start: bytes) -> None:
    if size > _limit(start):
        raise InputError(
            f"{name} is larger than the limit of {_limit(start) // MEGABYTE:,} MB. "
            "Remove the rows and columns that the plan doesn't need."
        )


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # UTF-16 without a mark gives itself away: every other byte of Latin text is zero.
    start = data[:2000]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4 and min(even, odd) < len(start) / 50:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _is_utf8(data: bytes) -> bool:
    try:
        data.decode()
    except UnicodeDecodeError:
        return False
    return True


def _refuse_damaged_utf8(file: Upload) -> None:
    """Mostly UTF-8 with a stray byte: any code page would garble all the good letters."""
    text = file.data.decode(errors="replace")
    bad = text.count("\ufffd")
    good = len(text) - len(text.encode("ascii", "ignore")) - bad
    if good > 2 * bad:
        raise _stray(file, text, "\ufffd", "a byte that is not UTF-8 like the rest")


def _stray(file: Upload, text: str, char: str, what: str) -> InputError:
    row = text.count("\n", 0, text.index(char)) + 1
    return InputError(f"{file.name}, row {row} holds {what}. Type that row again.")
