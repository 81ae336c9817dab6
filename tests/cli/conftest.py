from typing import NamedTuple

import pytest

from svrp_core.cli import main


class Ended(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def svrp(capsys, tmp_path, monkeypatch):
    """Call it with a command's words. It runs in this process, in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def run(*words, status=0):
        ended = Ended(main([str(word) for word in words]), *capsys.readouterr())
        assert ended.status == status, ended.err
        return ended

    return run
