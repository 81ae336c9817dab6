"""Solomon instances. Ids are the file's own numbers."""

from pathlib import PurePath

from svrp_core.formats.benchmarks.instances import new_place, new_reading
from svrp_core.formats.benchmarks.text import BenchmarkText, lines_of
from svrp_core.formats.reading import Reading, too_many_customers
from svrp_core.formats.tables.faults import Faults
from svrp_core.model.base import InputError
from svrp_core.model.problem import MOST_CUSTOMERS, Benchmark
from svrp_core.model.travel import MOST_PLACES, Travel

_FIELDS = ("x", "y", "demand", "window_start", "window_end", "service_minutes")


def read_solomon(name: str, text: str) -> Reading:
    if text.count("\n") > 3 * MOST_PLACES:
        raise too_many_customers(name)
    parts, lines = BenchmarkText(name), lines_of(text)
    heading = next(at for at, line in enumerate(lines) if line[1].upper().startswith("NUMBER"))
    body = lines[heading + 1 :]
    data = [line for line in body if not line[1].upper().startswith(("CUST", "EOF"))]
    if len(data) > MOST_CUSTOMERS + 2:
        raise too_many_customers(name)
    if len(data) < 3 or len(fleet := parts.numbers(data[0])) != 2:
        raise InputError(f"{name} needs a vehicle number and capacity, a depot and customers.")
    places, faults = [], Faults(name)
    for at, line in enumerate(data[1:]):
        number, *values = parts.numbers(line)
        if len(values) != len(_FIELDS):
            raise parts.fault(line, "it needs 7 numbers, from CUST NO. to SERVICE TIME.")
        with faults.at(line[0]):
            fields = dict(zip(_FIELDS, values, strict=True))
            places.append(new_place(f"{number:g}", fields, is_depot=at == 0))
    faults.raise_any()
    title = lines[0][1] if heading > 1 else PurePath(name).stem
    return new_reading(name, title, places, [{"capacity": fleet[1]}], Benchmark(), Travel())
