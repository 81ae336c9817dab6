"""The addresses of servers that the user names."""

from urllib.parse import urlsplit

from svrp_core.model.base import InputError


def server_name(url: str) -> str:
    """The address as it may be shown: without a user name or password."""
    try:
        parts = urlsplit(url.strip())
        usable = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        usable = False
    if not usable or parts.query or parts.fragment:
        raise InputError(
            f"{url.rpartition('@')[2]!r} is not a server's address. "
            "Write it as http://127.0.0.1:5000."
        )
    return f"{parts.scheme}://{parts.netloc.rpartition('@')[2]}{parts.path.rstrip('/')}"
