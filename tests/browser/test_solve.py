import pytest
from playwright.sync_api import expect

from benchmarks.serving import Server
from svrp_core.formats.samples import load_sample
from svrp_core.model.search_settings import SearchSettings
from svrp_core.workspace.edits import with_another_kind, with_value
from svrp_core.workspace.sessions import new_session
from tests.browser.choosing import choose_from
from tests.workspace.watching import ENDLESS, SHORT, solver_of


def button(page, name):
    return page.get_by_test_id("stMain").get_by_role("button").filter(has_text=name).first


@pytest.mark.usefixtures("small_result")  # so that the solver is compiled
def test_runs_and_their_queue_outlast_a_killed_server_and_a_killed_solver(
    tmp_path, page, monkeypatch
):
    live, waiting = page.get_by_text("the search's own estimates"), page.get_by_text("in the queue")
    with Server(tmp_path / "crashing", environment={"SVRP_GRACE": "600"}) as server:
        monkeypatch.setenv("SVRP_HOME", str(server.home))
        first, second = (new_session(load_sample("example-12")) for _ in range(2))
        for session in (first, second):
            session.save_settings(ENDLESS.replace(workers=None))
        try:
            page.goto(server.url("Solve", first))
            button(page, "Solve").dblclick()
            expect(live).to_be_visible()
            page.goto(server.url("Solve", second))
            button(page, "Solve").click()
            expect(waiting).to_contain_text("next")
            button(page, "Cancel").click()
            expect(page.locator(".st-key-run-1")).to_contain_text("cancelled")
            button(page, "Solve").click()
            expect(waiting).to_be_visible()

            server.kill()
            server.start()
            page.reload()
            expect(waiting).to_be_visible()
            page.goto(server.url("Solve", first))
            expect(live).to_be_visible()
            expect(button(page, "Solve")).to_be_disabled()
            button(page, "Stop").click()
            expect(page.get_by_text("stopped early")).to_be_visible()
            expect(page.get_by_text("The recommended plan uses")).to_contain_text("±")
            assert [run.state for run in first.runs()] == ["stopped"]

            solver = solver_of(second)  # it has started with no tab open on it
            page.goto(server.url("Solve", second))
            expect(live).to_be_visible()
            solver.kill()
            expect(page.get_by_text("Run 2 was interrupted")).to_be_visible()
            expect(live).to_be_visible()
            second.save_settings(SHORT)
            button(page, "Continue").click()
            expect(page.locator(".st-key-run-3")).to_contain_text("finished")
        finally:
            first.delete()
            second.delete()


def test_a_run_is_marked_when_inputs_change_and_can_be_continued(visit, solved):
    solved.save_settings(SearchSettings(iterations=300, workers=1, days=500))
    solved.save_problem(solved.problem.replace(customers=solved.problem.customers[:20]))
    page = visit("Solve", solved)
    expect(page.locator(".st-key-run-1")).to_contain_text("inputs changed")
    button(page, "Continue").click()
    expect(page.locator(".st-key-run-2")).to_contain_text("finished")
    expect(page.locator(".st-key-run-2")).not_to_contain_text("inputs changed")
    assert sum(len(route.stops) for route in solved.result(2).best.routes) == 20


def test_a_method_has_its_own_form_and_refuses_before_starting(visit, server):
    session = new_session(with_another_kind(load_sample("example-12")))
    page = visit("Solve", session)
    page.get_by_text("Method and limits").click()
    choose_from(page.get_by_role("combobox", name="Method"), "MOEA")
    expect(page.get_by_text("Keep one kind")).to_be_visible()
    expect(button(page, "Solve")).to_be_disabled()

    session.save_problem(with_value(session.problem, "fleet", session.problem.fleet[:1]))
    page.get_by_role("spinbutton", name="Population").fill("40")
    page.keyboard.press("Enter")
    expect(button(page, "Solve")).to_be_enabled()
    assert session.settings.parameters == {"population": 40}
