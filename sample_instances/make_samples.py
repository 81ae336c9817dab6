"""Write the samples' tables. Every name and order is invented.

Run `python sample_instances/make_samples.py [FOLDER]`. The same files come out every time.
Each sample's settings are the TOML file of the same name.
"""

import csv
import math
import sys
from collections.abc import Callable, Iterator
from itertools import product
from pathlib import Path
from random import Random

Row = dict[str, object]
Point = tuple[float, float]

_KM_A_DEGREE = 111.2
_WORDS = (
    "Amber Birch Cedar Clover Copper Daisy Fern Harvest Hazel Juniper Lantern Maple Meadow Olive "
    "Orchard Poppy Saffron Thistle Walnut Willow"
)


def grocery(random: Random) -> Iterator[Row]:
    """Madrid: seven neighbourhoods, and a depot by the southern ring road."""
    yield _depot("Southside depot", (40.3720, -3.6690), "06:30", "15:00")
    districts = [
        (40.434, -3.703),
        (40.431, -3.674),
        (40.461, -3.697),
        (40.447, -3.648),
        (40.389, -3.735),
        (40.393, -3.655),
        (40.404, -3.701),
    ]
    windows = [("07:00", "09:00"), ("08:00", "10:00"), ("09:00", "11:00"), ("10:00", "12:00")]
    windows += [("07:00", "13:00")] * 2
    names = _names(random, "Grocer Market Pantry Deli Foods", 80)
    for number, name in enumerate(names):
        demand = random.choice([6, 8, 8, 10, 10, 12, 14, 16, 20, 24])
        start, end = random.choice(windows)
        yield _customer(f"G{number + 1:02}", name, _near(random, districts[number % 7], 0.8)) | {
            "demand": demand,
            "demand_std": round(demand * random.choice([0.15, 0.25, 0.4]), 1),
            "window_start": start,
            "window_end": end,
        }


def heating_oil(random: Random) -> Iterator[Row]:
    """Villages on the plain south of Chartres."""
    yard = (48.2900, 1.6200)
    yield _depot("Tank yard", yard, "07:00", "18:00")
    villages = [_near(random, yard, 11) for _ in range(12)]
    for number, name in enumerate(_names(random, "Farm Cottage Mill Lodge", 48)):
        demand = random.choice([600, 800, 1000, 1200, 1500, 2000])
        yield _customer(f"H{number + 1:02}", name, _near(random, villages[number % 12], 1.2)) | {
            "demand": demand,
            "demand_std": round(demand * random.choice([0.3, 0.45, 0.6])),
        }


def service_round(random: Random) -> Iterator[Row]:
    """Coventry. Technicians carry no load, so their time is what runs out."""
    workshop = (52.4160, -1.5050)
    yield _depot("Workshop", workshop, "07:30", "18:00")
    for number, name in enumerate(_names(random, "Court House Works", 45)):
        start, end = random.choice([("08:00", "12:00"), ("12:00", "16:00"), ("08:00", "16:00")])
        yield _customer(f"S{number + 1:02}", name, _near(random, workshop, 2.5)) | {
            "demand": 1,
            "order_probability": random.choice([0.6, 0.75, 0.9, 0.95]),
            "service_minutes": random.choice([25, 30, 40, 60]),
            "window_start": start,
            "window_end": end,
        }


def example_12(_: Random) -> Iterator[Row]:
    """Four like rectangles of 30 by 40, each with a corner at the depot: a round is 140 long."""
    yield {"id": "D", "name": "Depot", "type": "depot", "x": 0, "y": 0}
    corners = [(30, 0, 20), (30, 40, 40), (0, 40, 30)]
    for turn, (at, (x, y, demand)) in product(range(4), enumerate(corners)):
        for _turn in range(turn):
            x, y = -y, x
        number = 3 * turn + at + 1
        yield {"id": number, "name": f"Stop {number}", "type": "customer", "x": x, "y": y} | {
            "demand": demand
        }


def parcels_1000(random: Random) -> Iterator[Row]:
    """Madrid again, door to door."""
    yield _depot("Sorting centre", (40.4420, -3.6080), "08:00", "19:00")
    blocks = [_near(random, (40.4350, -3.6750), 2.0) for _ in range(40)]
    streets = _names(random, "Street Lane", 40)
    for number in range(1000):
        name = f"{number // 40 * 2 + 1} {streets[number % 40]}"
        yield _customer(f"P{number + 1:04}", name, _near(random, blocks[number % 40], 0.35)) | {
            "demand": random.choice([1, 1, 2, 2, 3, 4, 6])
        }


TABLES: dict[str, Callable[[Random], Iterator[Row]]] = {
    "grocery": grocery,
    "heating-oil": heating_oil,
    "service-round": service_round,
    "example-12": example_12,
    "parcels-1000": parcels_1000,
}


def _names(random: Random, endings: str, count: int) -> list[str]:
    names = [" ".join(pair) for pair in product(_WORDS.split(), endings.split())]
    return random.sample(names, count)


def _near(random: Random, centre: Point, spread_km: float) -> Point:
    north, east = (random.gauss(0, spread_km) / _KM_A_DEGREE for _ in range(2))
    return centre[0] + north, centre[1] + east / math.cos(math.radians(centre[0]))


def _customer(place_id: str, name: str, point: Point) -> Row:
    lat, lon = (f"{degrees:.5f}" for degrees in point)
    return {"id": place_id, "name": name, "type": "customer", "lat": lat, "lon": lon}


def _depot(name: str, point: Point, opens: str, closes: str) -> Row:
    hours = {"type": "depot", "window_start": opens, "window_end": closes}
    return _customer("D", name, point) | hours


def write_samples(folder: Path) -> None:
    for name, make_rows in TABLES.items():
        rows = list(make_rows(Random(name)))
        with (folder / f"{name}.csv").open("w", encoding="utf-8", newline="") as file:
            writer = csv.DictWriter(file, list(rows[-1] | rows[0]), lineterminator="\n")
            writer.writeheader()
            writer.writerows(rows)


if __name__ == "__main__":
    write_samples(Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent)
