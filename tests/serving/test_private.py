"""Real servers on loopback: where they listen, whom they answer, and what they report."""

import socket
import sys
import sysconfig
from http.client import HTTPConnection
from pathlib import Path

import psutil
import pytest
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.exceptions import InvalidStatus
from websockets.sync.client import connect

from benchmarks.serving import STREAMLIT_RUN, Server, svrp_command

SVRP = Path(sysconfig.get_path("scripts")) / "svrp"
TEAM, STRANGER = "routes.example", "stranger.example"
# Another address of loopback stands for a public one, so that a failing test exposes nothing.
OPEN_FILE = """
[server]
address = "127.0.0.2"
allowedHosts = ["*"]
enableCORS = false
[browser]
gatherUsageStats = true
"""
OPEN_VARIABLES = {
    "STREAMLIT_SERVER_ADDRESS": "127.0.0.2",
    "STREAMLIT_SERVER_ALLOWED_HOSTS": "*",
    "STREAMLIT_SERVER_ENABLE_CORS": "false",
    "STREAMLIT_BROWSER_GATHER_USAGE_STATS": "true",
}
REQUESTS = [
    ("GET", "/"),
    ("GET", "/Routes"),
    ("GET", "/_stcore/health"),
    ("GET", "/media/plan.xlsx"),
    ("PUT", "/_stcore/upload_file/session/file"),
]


def among_open_settings(tmp_path, command, variables):
    """A server whose user's folder and working folder both hold a config.toml that opens it."""
    for folder in ("user", "work"):
        (tmp_path / folder / ".streamlit").mkdir(parents=True)
        (tmp_path / folder / ".streamlit" / "config.toml").write_text(OPEN_FILE)
    user = dict.fromkeys(("HOME", "USERPROFILE"), str(tmp_path / "user"))
    return Server(tmp_path / "work", command, user | variables)


def listening(server):
    process = psutil.Process(server.process.pid)
    sockets = [s for p in (process, *process.children(recursive=True)) for s in p.net_connections()]
    return {s.laddr.ip for s in sockets if s.status == psutil.CONN_LISTEN}


def answer(server, method, path, **headers):
    connection = HTTPConnection("127.0.0.1", server.port, timeout=60)
    connection.request(method, path, headers=headers)
    with connection.getresponse() as response:
        return response.status, response.read().decode()


def websocket(server, host, origin=None):
    """The name goes only in the headers; the socket is always the server's own."""
    own = socket.create_connection(("127.0.0.1", server.port))
    return connect(f"ws://{host}/_stcore/stream", sock=own, origin=origin, open_timeout=60)


def gathers_usage_statistics(server, host, origin=None):
    """What the server tells a browser that opens a page."""
    with websocket(server, host, origin) as stream:
        stream.send(BackMsg(rerun_script={}).SerializeToString())
        messages = map(ForwardMsg.FromString, iter(lambda: stream.recv(60), None))
        opening = next(message for message in messages if message.HasField("new_session"))
    return opening.new_session.config.gather_usage_stats


def assert_refused(server, host, origin=None):
    headers = {"Host": host} | ({"Origin": origin} if origin else {})
    for method, path in REQUESTS:
        status, text = answer(server, method, path, **headers)
        assert (status, text[:21]) == (403, "Leeway doesn't answer"), path
    with pytest.raises(InvalidStatus, match="403"):
        websocket(server, host, origin)


@pytest.mark.parametrize(
    ("command", "variables"),
    [
        pytest.param(svrp_command(SVRP), OPEN_VARIABLES, id="svrp"),
        pytest.param(STREAMLIT_RUN, {}, id="streamlit"),
        pytest.param(STREAMLIT_RUN, OPEN_VARIABLES, id="streamlit-with-variables"),
    ],
)
def test_it_is_private_whatever_the_settings_say(tmp_path, command, variables):
    with among_open_settings(tmp_path, command, variables) as server:
        own = f"localhost:{server.port}"
        assert listening(server) == {"127.0.0.1"}
        assert answer(server, "GET", "/", Host=own)[0] == 200
        assert not gathers_usage_statistics(server, own, f"http://{own}")
        assert_refused(server, f"{STRANGER}:{server.port}")
        assert_refused(server, own, f"http://{STRANGER}")
        assert f"Leeway is at http://127.0.0.1:{server.port}" in server.log.read_text()


def test_a_team_is_served_under_its_name_and_still_on_loopback(tmp_path):
    with Server(tmp_path, [*svrp_command(), "--allow-host", TEAM.upper()]) as server:
        assert listening(server) == {"127.0.0.1"}
        assert answer(server, "GET", "/", Host=TEAM)[0] == 200
        for host in (TEAM, f"127.0.0.1:{server.port}"):  # a proxy passes on the name, or doesn't
            assert not gathers_usage_statistics(server, host, f"https://{TEAM}")
        assert_refused(server, STRANGER)
        assert_refused(server, TEAM, f"https://{STRANGER}")
        assert "has no login" in server.log.read_text()


@pytest.mark.skipif(sys.platform == "darwin", reason="has only one address of loopback")
def test_it_listens_where_it_is_told_and_prepares_the_solver_before_any_visit(tmp_path):
    command = [*svrp_command(), "--listen", "127.0.0.2"]
    with Server(tmp_path, command, address="127.0.0.2") as server:
        assert listening(server) == {"127.0.0.2"}
        [solver] = psutil.Process(server.process.pid).children()
        assert "svrp_core.workspace.worker" in solver.cmdline()
