import socket

import pytest

from svrp_core.cli import main
from svrp_core.dashboard.server.access import Access


@pytest.mark.parametrize(
    ("host", "origin", "served"),
    [
        ("127.0.0.1:8501", None, True),
        ("LOCALHOST:9000", None, True),  # through a tunnel, on another port
        ("localhost:8501", "http://localhost:8501", True),
        ("localhost:8501", "http://localhost:3000", False),  # another program's page
        ("localhost:8501", "null", False),
        ("localhost.stranger.example", None, False),
        ("localhost:8501@stranger.example", None, False),
        ("0.0.0.0:8501", None, False),
        ("", None, False),
    ],
)
def test_only_this_computer_is_served_by_default(host, origin, served):
    assert (Access().refusal(host, origin) is None) == served


def test_an_address_can_be_a_teams_host():
    access = Access.from_flags("::", ["2001:DB8:0::1"])
    assert access.refusal("[2001:db8::1]:8501", None) is None
    assert access.refusal("[::]:8501", None)
    assert Access.from_flags("::1", []).url(8501) == "http://[::1]:8501"


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("--listen 0.0.0.0", "Add --allow-host NAME"),
        ("--listen everywhere", "not an IP address"),
        ("--allow-host *", "not a host name"),
        ("--allow-host https://routes.example", "not a host name"),
        ("--allow-host routes.example:443", "not a host name"),
        ("--port 70000", "no port 70000"),
        ("", "is in use"),
    ],
)
def test_flags_that_cannot_be_followed_are_named(capsys, line, message):
    """The port is taken, so that no server starts even if a check is lost."""
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = [] if "--port" in line else ["--port", str(taken.getsockname()[1])]
        assert main([*line.split(), *port, "--no-browser"]) == 2
    assert message in capsys.readouterr().err
