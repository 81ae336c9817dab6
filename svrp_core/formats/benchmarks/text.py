"""The lines of a VRPLIB or Solomon file, as header fields and sections of numbers.

The vrplib package drops node numbers, cuts Solomon's decimals and names no line in its errors.
"""

import math
import re
from dataclasses import dataclass, field
from functools import cached_property

from svrp_core.model.base import InputError

_SECTION = re.compile(r"([A-Z_]+_SECTION)\s*:?", re.IGNORECASE)
_FIELD = re.compile(r"([A-Z_]+)\s*:\s*(.*)", re.IGNORECASE)
_VRPLIB_MARK = re.compile(r"^\s*(DIMENSION\s*:|[A-Z_]+_SECTION\s*:?\s*$)", re.I | re.M)
_SOLOMON_MARK = re.compile(r"^[ \t]*NUMBER\s+CAPACITY\s*$", re.I | re.M)

Line = tuple[int, str]  # with its number


@dataclass
class BenchmarkText:
    name: str
    fields: dict[str, Line] = field(default_factory=dict)
    sections: dict[str, list[Line]] = field(default_factory=dict)

    @cached_property
    def first_node(self) -> int:
        """Nodes count from 1, but some files count them from 0."""
        listing = self.sections.get("NODE_COORD_SECTION") or self.sections.get("DEMAND_SECTION", [])
        return 0 if any(line.split()[0] == "0" for _, line in listing) else 1

    def word(self, key: str, default: str = "") -> str:
        return self.fields[key][1].strip('"').upper() if key in self.fields else default

    def number(self, key: str) -> float | None:
        if key not in self.fields:
            return None
        values = self.numbers(self.fields[key])
        if len(values) != 1 or values[0] < 0:
            raise self.fault(self.fields[key], f"{key} must be one number, 0 or more.")
        return values[0]

    def numbers(self, line: Line) -> list[float]:
        values = []
        for word in line[1].split():
            try:
                values.append(float(word))
            except ValueError:
                values.append(math.nan)
            if not math.isfinite(values[-1]):
                raise self.fault(line, f"{word[:40]!r} is not a number. Write one such as 12.5.")
        return values

    def numbered(self, section: str, count: int, width: int | None) -> list[list[float]]:
        """A section with one line for each of `count` nodes or vehicles, in their order.

        Each has `width` values after its number, or without a width any amount.
        """
        found: dict[float, list[float]] = {}
        for line in self.sections[section]:
            number, *values = self.numbers(line)
            if width is not None and len(values) != width:
                raise self.fault(line, f"{section} needs {width + 1} numbers on each line.")
            if number in found:
                raise self.fault(line, f"{number:g} is in {section} twice. Keep one line.")
            found[number] = values
        first = 0 if 0 in found else 1
        if sorted(found) != list(range(first, first + count)):
            raise InputError(
                f"{self.name}: {section} has {len(found)} lines, but needs one for each number "
                f"from 1 to {count}. Complete it, or correct the count in the header."
            )
        return [found[number] for number in sorted(found)]

    def load_dimensions(self) -> int:
        """1, or 2 for weight and volume, going by the first line of each part about loads."""
        widths = {
            key: len(self.sections[key][0][1].split()) - 1
            for key in ("DEMAND_SECTION", "CAPACITY_SECTION")
            if self.sections.get(key)
        }
        if beyond := [key for key, width in widths.items() if width > 2]:
            raise self.unsupported([f"more than two load dimensions ({', '.join(beyond)})"])
        return max([1, *widths.values()])

    def fault(self, line: Line, message: str) -> InputError:
        return InputError(f"{self.name}, line {line[0]}: {message}")

    def unsupported(self, features: list[str]) -> InputError:
        return InputError(
            f"{self.name} needs what Leeway doesn't support: {'; '.join(features)}. "
            "Remove that from the file to plan without it."
        )


def is_vrplib(text: str) -> bool:
    return bool(_VRPLIB_MARK.search(text[:20_000]))


def is_solomon(text: str) -> bool:
    return bool(_SOLOMON_MARK.search(text[:2000]))


def lines_of(text: str) -> list[Line]:
    stripped = enumerate(map(str.strip, text.split("\n")), 1)
    return [(number, line) for number, line in stripped if line and not line.startswith("#")]


def split_vrplib(name: str, text: str) -> BenchmarkText:
    parts, section = BenchmarkText(name), None
    lines = lines_of(text)
    for at, line in enumerate(lines):
        if line[1].upper() == "EOF":
            if at + 1 < len(lines):
                raise parts.fault(lines[at + 1], "there is more after EOF. Remove it or the EOF.")
        elif heading := _SECTION.fullmatch(line[1]) or _FIELD.fullmatch(line[1]):
            key, section = heading[1].upper(), None
            if key != "COMMENT" and (key in parts.fields or key in parts.sections):
                raise parts.fault(line, f"{key} is given twice. Keep one.")
            if heading.re is _SECTION:
                section = parts.sections[key] = []
            else:
                parts.fields[key] = line[0], heading[2]
        elif section is not None:
            section.append(line)
        else:
            raise parts.fault(line, f"{line[1][:40]!r} is neither KEY : VALUE nor in a section.")
    return parts
