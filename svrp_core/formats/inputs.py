"""Telling the kinds of input apart by their content, and handing each to its reader."""

from dataclasses import replace

from svrp_core.formats.benchmarks.solomon import read_solomon
from svrp_core.formats.benchmarks.text import is_solomon, is_vrplib
from svrp_core.formats.benchmarks.vrplib import read_vrplib
from svrp_core.formats.customers.coordinates import with_fixed_coordinates
from svrp_core.formats.customers.depots import with_depot
from svrp_core.formats.customers.places import read_customers
from svrp_core.formats.customers.sheet import find_customers
from svrp_core.formats.options import LoadOptions
from svrp_core.formats.reading import Reading
from svrp_core.formats.saved import read_saved_problem
from svrp_core.formats.sources import Upload, check_json_encoding, decode, is_workbook


def read_file(file: Upload, options: LoadOptions) -> Reading:
    text = _whole_problem_text(file, options)
    if text is None:
        sheet = find_customers(file, options)
        reading = replace(read_customers(sheet, options), sheets=dict.fromkeys(sheet.others, file))
    elif is_solomon(text):
        reading = read_solomon(file.name, text)
    elif is_vrplib(text):
        reading = read_vrplib(file.name, text)
    else:
        if not options.encoding:
            check_json_encoding(file)
        reading = Reading.of(file.name, read_saved_problem(file.name, text))
    return with_corrections(reading, options)


def with_corrections(reading: Reading, options: LoadOptions) -> Reading:
    if options.depot:
        reading = with_depot(reading, options.depot)
    if options.fix_coordinates:
        reading = with_fixed_coordinates(reading, options.geocode)
    return reading


def is_table(file: Upload, options: LoadOptions) -> bool:
    return _whole_problem_text(file, options) is None


def _whole_problem_text(file: Upload, options: LoadOptions) -> str | None:
    if is_workbook(file):
        return None
    text, _ = decode(file, options.encoding)
    is_json = text[:100].lstrip().startswith("{") or file.name.lower().endswith(".json")
    return text if is_json or is_solomon(text) or is_vrplib(text) else None
