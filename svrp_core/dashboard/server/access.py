"""Who may reach the dashboard: this computer alone, unless a flag says otherwise."""

import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from ipaddress import IPv4Address, IPv6Address, ip_address
from typing import Self

from starlette.datastructures import Headers
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Receive, Scope, Send

from svrp_core.model.base import InputError

LOOPBACK = IPv4Address("127.0.0.1")
_HOST_NAME = re.compile(r"[a-z0-9_-]+(\.[a-z0-9_-]+)*")
_HOST_HEADER = re.compile(r"(?:\[(?P<ipv6>[0-9a-f:.]+)\]|(?P<name>[a-z0-9_.-]+))(?::\d+)?")
_FORBIDDEN = 403


@dataclass(frozen=True)
class Access:
    address: IPv4Address | IPv6Address = LOOPBACK  # to listen on
    team_hosts: tuple[str, ...] = ()  # names under which others open the dashboard

    @classmethod
    def from_flags(cls, listen: str | None, hosts: Iterable[str]) -> Self:
        try:
            address = LOOPBACK if listen is None else ip_address(listen)
        except ValueError:
            raise InputError(
                f"--listen {listen} is not an IP address. Give one of this computer's, "
                "or leave it out."
            ) from None
        access = cls(address, tuple(map(_team_host, hosts)))
        if not (address.is_loopback or access.team_hosts):
            raise InputError(
                f"--listen {listen} lets in other computers. Add --allow-host NAME, with the name "
                "that they will use, and put a login in front."
            )
        return access

    @property
    def hosts(self) -> list[str]:
        """The names that a request may be addressed to."""
        names = [str(LOOPBACK), "localhost", str(self._own_address), *self.team_hosts]
        return list(dict.fromkeys(names))

    def url(self, port: int) -> str:
        address = self._own_address
        return f"http://{address if address.version == 4 else f'[{address}]'}:{port}"

    def refusal(self, host: str, origin: str | None) -> str | None:
        """Why a request with these headers isn't served.

        Any site that the user visits can send requests to loopback. It does so under its own name,
        which it points at this computer, or under ours with its own as the origin.
        """
        if _name_in(host) not in self.hosts:
            return (
                "Leeway doesn't answer to this host name. "
                "To serve a team, start it with `svrp --allow-host NAME`."
            )
        sender = host if origin is None else origin.partition("://")[2]
        if sender != host and _name_in(sender) not in self.team_hosts:
            return "Leeway doesn't answer requests from other sites."
        return None

    @property
    def _own_address(self) -> IPv4Address | IPv6Address:
        return LOOPBACK if self.address.is_unspecified else self.address


@dataclass(frozen=True)
class Gate:
    """Checks every request. Streamlit checks only its websocket, and for an origin that it doesn't
    know it asks a server on the web for this computer's address."""

    app: ASGIApp
    access: Access

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        answer = self.app
        if scope["type"] != "lifespan":
            headers = Headers(scope=scope)
            if refusal := self.access.refusal(headers.get("host", ""), headers.get("origin")):
                answer = PlainTextResponse(refusal, _FORBIDDEN)
        await answer(scope, receive, send)


def _team_host(name: str) -> str:
    with suppress(ValueError):
        return str(ip_address(name))
    if not _HOST_NAME.fullmatch(name.lower()):
        raise InputError(
            f"--allow-host {name} is not a host name. Write one such as routes.example.com, "
            "with no http://, port or *."
        )
    return name.lower()


def _name_in(header: str) -> str | None:
    found = _HOST_HEADER.fullmatch(header.lower())
    return (found["ipv6"] or found["name"]) if found else None
