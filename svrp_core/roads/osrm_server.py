"""The two questions that we put to an OSRM server: a block of a matrix, and the line of a leg."""

import json
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from svrp_core.model.base import InputError
from svrp_core.model.travel import Matrix
from svrp_core.roads import cache
from svrp_core.roads.servers import server_name

Point = tuple[float, float]  # lat, lon

_TIMEOUTS = (5, 120)  # seconds to connect, and to answer
_OUTCOMES = ("Ok", "NoRoute", "TooBig")  # any other code is the server's refusal


class Block(NamedTuple):
    metres: Matrix  # NaN where no road leads
    seconds: Matrix
    snaps: Matrix  # metres from each origin to the road where the server placed it


class Server:
    def __init__(self, url: str, refresh: bool = False) -> None:
        """With `refresh`, cached answers are replaced."""
        import requests  # slow to import, and most runs ask no server

        self.name = server_name(url)
        self._url = url.strip().rstrip("/")
        self._refresh = refresh
        self._http = requests.Session()

    def block(self, origins: Sequence[Point], targets: Sequence[Point]) -> Block:
        numbers = [str(number) for number in range(len(origins) + len(targets))]
        question = (
            f"{self._url}/table/v1/driving/{_coordinates([*origins, *targets])}"
            f"?sources={';'.join(numbers[: len(origins)])}"
            f"&destinations={';'.join(numbers[len(origins) :])}"
            "&annotations=distance,duration&generate_hints=false"
        )
        if kept := self._recall(question):
            cells = np.frombuffer(kept, "<f4").reshape(len(origins), -1)
        else:
            cells = self._table(question, origins, targets)
            cache.remember(question, cells.astype("<f4").tobytes())
        return Block(cells[:, : len(targets)], cells[:, len(targets) : -1], cells[:, -1])

    def line(self, origin: Point, target: Point) -> list[Point] | None:
        """None where no road leads."""
        question = (
            f"{self._url}/route/v1/driving/{_coordinates([origin, target])}"
            "?overview=full&geometries=geojson&generate_hints=false"
        )
        if kept := self._recall(question):
            points = json.loads(kept)
        else:
            answer = self._ask(question)
            try:
                found = answer["code"] == "Ok"
                pairs = answer["routes"][0]["geometry"]["coordinates"] if found else []
                points = [(float(lat), float(lon)) for lon, lat in pairs]
            except (LookupError, TypeError, ValueError):
                raise self._not_osrm() from None
            cache.remember(question, json.dumps(points).encode())
        return [(lat, lon) for lat, lon in points] or None

    def _table(self, question: str, origins: Sequence[Point], targets: Sequence[Point]) -> Matrix:
        """A row for each origin: metres to each target, seconds to each target, and its snap."""
        answer = self._ask(question)
        if answer["code"] == "TooBig" and len(origins) * len(targets) > 1:
            return np.column_stack(self._in_halves(origins, targets))
        try:
            snaps = [source["distance"] for source in answer["sources"]]
            parts = (answer["distances"], answer["durations"], snaps)
            cells = np.column_stack([np.array(part, np.float32) for part in parts])
            return cells.reshape(len(origins), 2 * len(targets) + 1)
        except (LookupError, TypeError, ValueError):
            raise self._not_osrm() from None

    def _in_halves(self, origins: Sequence[Point], targets: Sequence[Point]) -> Block:
        """For a server that was started with a smaller limit on tables."""
        if len(origins) >= len(targets):
            half = len(origins) // 2
            parts = self.block(origins[:half], targets), self.block(origins[half:], targets)
            return Block(*map(np.concatenate, zip(*parts, strict=True)))
        half = len(targets) // 2
        left, right = self.block(origins, targets[:half]), self.block(origins, targets[half:])
        return Block(
            np.hstack([left.metres, right.metres]),
            np.hstack([left.seconds, right.seconds]),
            np.maximum(left.snaps, right.snaps),
        )

    def _recall(self, question: str) -> bytes | None:
        return None if self._refresh else cache.recall(question)

    def _ask(self, question: str) -> dict[str, Any]:
        import requests

        try:
            # A redirect would send the customers' places to a server that nobody named.
            response = self._http.get(question, timeout=_TIMEOUTS, allow_redirects=False)
        except requests.RequestException as error:
            fault = "took too long" if isinstance(error, requests.Timeout) else "doesn't answer"
            raise InputError(
                f"The OSRM server at {self.name} {fault}. Start it, or correct --osrm or SVRP_OSRM."
            ) from None
        try:
            answer = dict(response.json())
            code = answer["code"]
        except (LookupError, TypeError, ValueError):
            raise self._not_osrm(f" (HTTP status {response.status_code})") from None
        if code not in _OUTCOMES:
            raise InputError(
                f"The OSRM server at {self.name} refused: {answer.get('message') or code}. "
                "Check its address, and that its map covers the customers."
            )
        return answer

    def _not_osrm(self, detail: str = "") -> InputError:
        return InputError(
            f"The server at {self.name} didn't answer as OSRM does{detail}. "
            "Check that it is running, and the address in --osrm or SVRP_OSRM."
        )


def _coordinates(points: Sequence[Point]) -> str:
    return ";".join(f"{lon:.6f},{lat:.6f}" for lat, lon in points)
