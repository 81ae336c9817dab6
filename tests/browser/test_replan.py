from playwright.sync_api import expect

from svrp_core.formats.samples import load_sample


def test_lock_replan_and_compare(visit, solved, small_result, settle):
    problem, route = small_result.problem, small_result.best.routes[0]
    page = visit("Replan", solved)
    page.get_by_role("tab", name="Locks").click()
    page.get_by_text("Keep the whole route").click()
    settle()
    page.get_by_role("button").get_by_text("Lock", exact=True).click()
    expect(page.get_by_text("Whole route stays")).to_be_visible()

    late = load_sample("grocery").customers[1:28]
    solved.save_problem(solved.problem.replace(customers=late))
    page.get_by_role("tab", name="Changed orders").click()
    expect(page.get_by_text("3 orders added and 1 order cancelled")).to_be_visible()
    page.get_by_role("button", name="Replan").click()
    expect(page.get_by_text("No stop changed vehicle")).to_be_visible()
    [lock], result = solved.problem.locks, solved.result(2)
    assert (lock.stops, solved.is_stale(solved.runs()[0])) == (route.stops, False)
    assert result.best.routes[0].stops == tuple(
        s for s in route.stops if s != problem.customers[0].id
    )

    page.get_by_role("tab", name="Today's plan").click()
    rows = "vehicle,id\n" + "".join(f"van {n // 14},{c.id}\n" for n, c in enumerate(late))
    file = {"name": "today.csv", "mimeType": "text/csv", "buffer": rows.encode()}
    page.locator("input[type=file]").set_input_files(file)
    expect(page.get_by_text("than today's plan")).to_be_visible()

    page.get_by_role("tab", name="How many vehicles?").click()
    page.get_by_role("button", name="Compare fleet sizes").click()
    page.get_by_role("button", name="Stop, and show").click()
    expect(page.get_by_text("Vehicles available")).to_be_visible()
    expect(visit("Trade-offs", solved).get_by_text("In use today", exact=True)).to_be_visible()
    expect(visit("Stress test", solved).get_by_text("Plan in use today").first).to_be_visible()
