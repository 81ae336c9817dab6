import json
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import numpy as np
import pytest

from svrp_core.model.base import InputError
from svrp_core.model.search_settings import SearchSettings
from svrp_core.solver import solve
from svrp_core.workspace.database import database_path, home
from svrp_core.workspace.sessions import (
    new_session,
    open_session,
    saved_sessions,
    session_from_file,
)
from tests.workspace.watching import SHORT


def execute(statement):
    with closing(sqlite3.connect(database_path())) as connection, connection:
        connection.execute(statement)


def test_a_reopened_session_holds_all_that_was_saved(session, problem):
    ids = [place.id for place in problem.places]
    matrices = {"ids": ids, "durations": np.arange(169).reshape(13, 13)}
    changed = problem.replace(travel={"matrices": matrices})
    session.save_problem(changed)
    session.save_settings(SearchSettings(risk=3))
    session.put("shortlist", {"Żabka": [1, None]})

    for again in (open_session(session.id), session_from_file(session.to_file())):
        assert again.problem == changed
        assert again.settings.risk == 3
        assert again.kept("shortlist", dict) == {"Żabka": [1, None]}
        assert again.kept("shortlist", SearchSettings) is None
        assert again.kept("other", dict) is None


def test_edits_from_many_tabs_at_once_are_all_kept(session):
    def edit(number):
        session.change_problem(lambda now: now.replace(stated=[*now.stated, str(number)]))
        session.change_settings(lambda now: now.replace(seed=now.seed + 1))

    with ThreadPoolExecutor(6) as pool:
        list(pool.map(edit, range(12)))
    assert (sorted(map(int, session.problem.stated)), session.settings.seed) == ([*range(12)], 12)


def test_a_name_outlasts_other_customers_and_a_copy_goes_its_own_way(session, problem):
    session.rename("  Monday,   north ")
    session.put("note", "kept")
    copy = session.copy()
    session.save_problem(problem.replace(name="stops.csv", customers=problem.customers[:3]))
    listed = [(summary.name, summary.customers) for summary in saved_sessions()]
    assert listed == [("Monday, north", 3), ("Monday, north (copy)", 12)]
    with pytest.raises(InputError, match="name is empty"):
        session.rename(" ")
    session.delete()
    assert [summary.id for summary in saved_sessions()] == [copy.id]
    assert copy.kept("note", str) == "kept"


def test_a_deleted_session_refuses_every_write(session, problem):
    session.delete()
    for write in (
        lambda: session.save_problem(problem),
        lambda: session.save_settings(SearchSettings()),
        lambda: session.put("note", "late"),
        lambda: session.start_run(SearchSettings()),
        lambda: session.rename("Late"),
        session.copy,
    ):
        with pytest.raises(InputError, match="was deleted"):
            write()
    assert not saved_sessions()


def test_sessions_with_customers_are_listed_last_changed_first(session, problem):
    assert new_session().problem is None
    new_session(problem.replace(name="Second"))
    session.save_settings(SearchSettings(risk=2))
    listed = [(summary.name, summary.customers) for summary in saved_sessions()]
    assert listed == [("Twelve", 12), ("Second", 12)]


@pytest.mark.parametrize("name", ["", "../elsewhere", "it's", "%", "a\0b"])
def test_an_unknown_id_is_refused_and_makes_no_file(session, name):
    with pytest.raises(InputError, match="isn't saved on this computer"):
        open_session(name)
    assert list(home().parent.rglob("*")) == [home(), database_path()]


def test_tabs_that_start_at_once_share_one_new_database(problem):
    with ThreadPoolExecutor(6) as pool:
        made = list(pool.map(new_session, [problem] * 6))
    assert {summary.id for summary in saved_sessions()} == {session.id for session in made}


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda: execute("PRAGMA user_version = 2"), "newer Leeway"),
        (lambda: execute("PRAGMA user_version = 0"), "damaged"),
        (lambda: execute("DROP TABLE sessions"), "damaged"),
        (lambda: database_path().write_bytes(b"S"), "damaged"),
        (lambda: execute("PRAGMA application_id = 7"), "isn't Leeway's"),
        (lambda: database_path().write_bytes(b"not a database" * 99), "damaged"),
        (lambda: database_path().write_bytes(database_path().read_bytes()[:5000]), "damaged"),
    ],
)
def test_a_newer_or_damaged_database_is_refused_and_untouched(problem, spoil, message):
    session = new_session(problem)
    spoil()
    before = database_path().read_bytes()
    for action in (saved_sessions, new_session, lambda: session.save_problem(problem)):
        with pytest.raises(InputError, match=message):
            action()
    assert database_path().read_bytes() == before


def test_a_database_with_a_bad_page_can_be_read_but_is_never_written(
    session, tmp_path, monkeypatch
):
    session.put("note", "long " * 9000)
    data = bytearray(database_path().read_bytes())
    data[-8192:-4096] = b"\xff" * 4096  # a page of the note, with the link to the next
    monkeypatch.setenv("SVRP_HOME", str(tmp_path))
    database_path().write_bytes(data)
    assert session.problem.name == "Twelve"
    with pytest.raises(InputError, match="damaged"):
        session.rename("Other")
    assert database_path().read_bytes() == data


@pytest.mark.parametrize(
    "damage",
    [
        "problem = substr(problem, 1, 50)",
        "problem = replace(problem, 'Shop', CAST(x'ff' AS TEXT)), name = CAST(x'ff' AS TEXT)",
        "settings = 7, changed = 'yesterday', customers = 'many'",
        "problem = x'00', changed = 1e300",
    ],
)
def test_a_damaged_session_is_refused_untouched_and_hides_no_other(session, problem, damage):
    execute(f"UPDATE sessions SET {damage}")
    sound = new_session(problem)
    before = database_path().read_bytes()
    for action in (lambda: open_session(session.id), session.to_file, session.copy):
        with pytest.raises(InputError, match="Part of this session is damaged"):
            action()
    assert {summary.id for summary in saved_sessions()} == {session.id, sound.id}
    assert open_session(sound.id).problem == problem
    assert database_path().read_bytes() == before
    session.delete()
    assert [summary.id for summary in saved_sessions()] == [sound.id]


def test_one_damaged_result_keeps_nothing_else_from_being_copied_or_saved(session, problem):
    result = solve(problem, SHORT)
    for _ in range(2):
        session.add_result(result)
    execute("UPDATE runs SET result = substr(result, 1, 99) WHERE id = 1")
    for rescued in (session.copy(), session_from_file(session.to_file())):
        sound, lost = rescued.runs()
        assert (sound.state, rescued.result(2)) == ("finished", result)
        assert (lost.state, lost.plans, lost.cost, rescued.result(1)) == ("failed", 0, None, None)
        assert "damaged" in lost.error
    with pytest.raises(InputError, match="Part of this session is damaged"):
        session.result(1)


def test_a_home_that_cannot_be_written_is_named(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("SVRP_HOME", str(tmp_path / "file"))
    with pytest.raises(InputError, match="set SVRP_HOME"):
        new_session()


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda data: b"", "not a session file"),
        (lambda data: b"id,lat,lon\n\xff", "not a session file"),
        (lambda data: b"[1]", "not a session file"),
        (lambda data: data[:500], "cut short"),
        (lambda data: json.dumps(json.loads(data) | {"format": 2, "new": 1}).encode(), "newer"),
        (lambda data: data.replace(b'"format":1', b'"format":"1"'), "damaged"),
        (lambda data: data.replace(b'"kept":{', b'"kept":{"\\ud800":1'), "damaged"),
        (lambda data: data.replace(b'"capacity":30.0', b'"capacity":-1'), "(?s)damaged.*capacity"),
    ],
)
def test_a_bad_session_file_is_refused_and_adds_nothing(session, spoil, message):
    with pytest.raises(InputError, match=message) as refusal:
        session_from_file(spoil(session.to_file()), "monday.leeway")
    assert str(refusal.value).startswith("monday.leeway")
    assert len(saved_sessions()) == 1
