"""The geocoding provider that the environment names, asked at its rate and through the cache."""

import json
import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cache as once
from importlib.metadata import version
from typing import Any, NamedTuple, Self
from urllib.parse import urlsplit

from svrp_core.model.base import InputError
from svrp_core.roads import cache
from svrp_core.roads.servers import server_name

LEAST_SECONDS = 1.1  # between requests; OpenStreetMap's Nominatim allows one a second
MOST_ON_PUBLIC_NOMINATIM = 500  # new addresses at once; its rules discourage bulk use
_STREET_RANK = 26  # Nominatim's ranks below this are areas
_AREAS = {"city", "district", "locality", "county", "state", "country", "postcode"}


class Candidate(NamedTuple):
    lat: float
    lon: float
    label: str
    coarse: bool  # a town or a postcode


@dataclass(frozen=True)
class Geocoder:
    service: str  # geopy's name for it
    url: str  # empty: the service's own servers
    key: str = field(repr=False)
    seconds: float  # between requests

    @classmethod
    def from_environment(cls) -> Self:
        service, url, key, wait = (
            os.getenv(f"SVRP_GEOCODER{suffix}", "").strip()
            for suffix in ("", "_URL", "_KEY", "_SECONDS")
        )
        try:
            seconds = float(wait or LEAST_SECONDS)
        except ValueError:
            raise InputError(f"SVRP_GEOCODER_SECONDS is {wait!r}. Give a number.") from None
        url = url and server_name(url)
        # Only a server of one's own may be asked faster.
        return cls(
            service.lower() or "nominatim", url, key, max(0 if url else LEAST_SECONDS, seconds)
        )

    @property
    def is_public_nominatim(self) -> bool:
        return self.service == "nominatim" and not self.url

    @property
    def credit(self) -> str:
        if self.is_public_nominatim:
            return "OpenStreetMap's Nominatim service (data © OpenStreetMap contributors)"
        return f"the {self.service} server at {self.url}" if self.url else self.service

    def check_amount(self, addresses: Sequence[str]) -> None:
        if not self.is_public_nominatim:
            return
        new = sum(cache.recall(self._question(address)) is None for address in addresses)
        if new > MOST_ON_PUBLIC_NOMINATIM:
            raise InputError(
                f"{new:,} new addresses are too many for OpenStreetMap's free service, to which we "
                f"send at most {MOST_ON_PUBLIC_NOMINATIM}. Name another provider with "
                "SVRP_GEOCODER, or your own server with SVRP_GEOCODER_URL."
            )

    def candidates(self, address: str) -> list[Candidate]:
        """The best first. Misses are cached too; failures are not."""
        if kept := cache.recall(self._question(address)):
            return [Candidate(*row) for row in json.loads(kept)]
        found = self._ask(address)
        cache.remember(self._question(address), json.dumps(found).encode())
        return found

    def _question(self, address: str) -> str:
        return f"geocode {self.service} {self.url} {address.casefold()}"

    def _ask(self, address: str) -> list[Candidate]:
        ask = _rate_limited(self)
        from geopy.exc import GeocoderQuotaExceeded, GeopyError

        try:
            return [_candidate(found) for found in ask(address, exactly_one=False) or []]
        except GeocoderQuotaExceeded:
            fault = "it asks for fewer requests. Wait, or raise SVRP_GEOCODER_SECONDS"
        except (GeopyError, AttributeError, LookupError, TypeError, ValueError) as error:
            # The error's own text can hold the request, and with it the key.
            fault = (
                f"it gave no usable answer ({type(error).__name__}). Check the connection, "
                "SVRP_GEOCODER_URL and SVRP_GEOCODER_KEY"
            )
        raise InputError(
            f"Looking up {address!r} with {self.credit} failed: {fault}. "
            "The addresses found so far are kept."
        )


@once  # one limiter a process, so that several browser tabs share the rate
def _rate_limited(geocoder: Geocoder) -> Callable[..., Any]:
    try:
        from geopy.exc import GeopyError
        from geopy.extra.rate_limiter import RateLimiter
        from geopy.geocoders import get_geocoder_for_service
    except ImportError:
        raise InputError(
            "Looking up addresses needs geopy. Install it with `pip install geopy`, "
            "or give each row lat and lon."
        ) from None
    arguments = {
        "user_agent": f"leeway-route-planner/{version('svrp')}",
        "timeout": 20,
        "adapter_factory": _without_redirects,
    }
    if geocoder.url:
        parts = urlsplit(geocoder.url)
        arguments |= {"scheme": parts.scheme, "domain": parts.netloc + parts.path}
    if geocoder.key:
        arguments["api_key"] = geocoder.key
    try:
        provider = get_geocoder_for_service(geocoder.service)(**arguments)
    except (GeopyError, TypeError):
        raise InputError(
            f"geopy can't set up the provider {geocoder.service!r}. Set SVRP_GEOCODER to a "
            "service such as nominatim or photon, and SVRP_GEOCODER_KEY only if it needs a key."
        ) from None
    limiter: Callable[..., Any] = RateLimiter(
        provider.geocode,
        min_delay_seconds=geocoder.seconds,
        max_retries=0,
        error_wait_seconds=geocoder.seconds,
        swallow_exceptions=False,
    )
    return limiter


def _without_redirects(**arguments: Any) -> Any:
    """A redirect would send the customers' addresses to a server that nobody named."""
    from geopy.adapters import RequestsAdapter

    adapter = RequestsAdapter(**arguments)
    adapter.session.max_redirects = 0
    return adapter


def _candidate(location: Any) -> Candidate:
    details = location.raw.get("properties", location.raw)
    rank = details.get("place_rank")
    coarse = rank < _STREET_RANK if isinstance(rank, int) else str(details.get("type")) in _AREAS
    return Candidate(location.latitude, location.longitude, str(location.address), coarse)
