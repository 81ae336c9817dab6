"""Loading customers in the browser."""

import pytest
from playwright.sync_api import expect

from svrp_core.formats.samples import load_sample
from svrp_core.model.search_settings import SearchSettings
from svrp_core.workspace.sessions import new_session
from tests.browser.choosing import choose_from

EXPORT = """\
Orders of week 12

Store;Lat;Long;Weight;Pallets;Window
Yard;52,10;4,30;;;
Żabka & Söhne;52,12;4,31;900;3;8-12
<img src=x onerror=alert(1)>;4,35;52,13;400;1;13:00-17:00
[a](b);52,08;4,28;650;2;
"""


@pytest.fixture
def session(server):
    return new_session()


def give(page, label, file):
    if isinstance(file, str):
        file = {"name": "orders.csv", "mimeType": "text/csv", "buffer": file.encode()}
    picker = page.get_by_test_id("stFileUploader").filter(has_text=label).locator("visible=true")
    picker.locator("input[type=file]").first.set_input_files(file)


def box(page, label):
    labelled = page.get_by_text(label, exact=True)
    return page.get_by_test_id("stSelectbox").filter(has=labelled).locator("visible=true").first


def choose(page, label, option):
    choose_from(box(page, label).locator("input"), option, typed=True)


def use(page, customers):
    page.get_by_role("button", name=f"Use {customers}").click()
    expect(page.get_by_role("tab", name="Stops", selected=True)).to_be_visible()
    expect(page.get_by_test_id("stSidebar")).to_contain_text(customers)


def test_an_export_is_mapped_corrected_and_saved(visit, settle, session):
    page = visit("Customers", session)
    give(page, "Customers", EXPORT)
    expect(page.get_by_text("Took the column 'Pallets' as demand")).to_be_visible()
    choose(page, "Weight", "Order size")
    settle()
    choose(page, "Depot", "Yard")
    swapped = page.get_by_text("seem swapped for '<img src=x onerror=alert(1)>' (row 6)")
    expect(swapped).to_be_visible()
    page.get_by_text("Fix the coordinates").click()
    expect(swapped).to_be_hidden()
    page.get_by_role("spinbutton", name="Vehicle capacity").fill("1500")
    page.keyboard.press("Enter")
    settle()
    assert session.problem is None
    use(page, "3 customers")
    problem = session.problem
    assert [(c.demand, c.lat, c.window_start) for c in problem.customers] == [
        (900, 52.12, 480),
        (400, 52.13, 780),
        (650, 52.08, None),
    ]
    assert (problem.depots[0].id, problem.fleet[0].capacity) == ("Yard", 1500)


def test_pasted_cells_survive_an_error_and_take_a_typed_depot(visit, settle, session):
    page = visit("Customers", session)
    cells = "name\tlat\tlon\tqty\nMill\t52\t4\t1,234\n"
    page.get_by_role("textbox", name="Or paste cells").fill(cells)
    page.keyboard.press("Control+Enter")
    expect(page.get_by_text("row 2, column qty: '1,234' is ambiguous")).to_be_visible()
    expect(page.get_by_role("textbox", name="Or paste cells")).to_have_value(cells)
    page.get_by_text("Decimal mark, times").click()
    choose(page, "Decimal mark", "Point")
    box(page, "Depot").locator("input").click()
    box(page, "Depot").locator("input").fill("52.1, 4.2")
    page.keyboard.press("Enter")
    use(page, "1 customer")
    assert (session.problem.customers[0].demand, session.problem.depots[0].lon) == (1234, 4.2)


def test_the_template_replaces_a_sample_only_when_it_is_used(visit, settle, session, tmp_path):
    session.save_problem(load_sample("example-12"))
    page = visit("Customers", session)
    page.get_by_role("tab", name="Load other").click()
    with page.expect_download() as download:
        page.get_by_role("button", name="Template workbook").click()
    download.value.save_as(tmp_path / "template.xlsx")
    give(page, "Customers", "id,qty\n1,2\n")
    expect(page.get_by_text("has no column for lat and lon")).to_be_visible()
    assert len(session.problem.customers) == 12
    give(page, "Customers", tmp_path / "template.xlsx")
    use(page, "3 customers")
    assert session.problem.fleet[0].capacity == 30


def test_the_auckland_files_give_a_plan_for_every_store(visit, settle, session, public_data):
    folder = public_data / "auckland"
    page = visit("Customers", session)
    give(page, "Customers", folder / "WoolworthsLocations.csv")
    page.get_by_role("spinbutton", name="Vehicle capacity").fill("26")
    page.keyboard.press("Enter")
    settle()
    page.get_by_text("Your own distances and driving times").click()
    give(page, "Distances", folder / "WoolworthsDistances.csv")
    expect(page.get_by_text("distances were read as metres")).to_be_visible()
    give(page, "Driving times", folder / "WoolworthsTravelDurations.csv")
    expect(page.get_by_text("durations were read as seconds")).to_be_visible()
    use(page, "65 customers")
    assert session.problem.depots[0].id == "Distribution Centre Auckland"
    assert session.problem.travel.matrices.durations[0, 1] == pytest.approx(1956.46 / 60)

    page = visit("Uncertainty", session)
    page.get_by_role("tab", name="History").click()
    give(page, "Past orders", folder / "WoolworthsDemands.csv")
    expect(page.get_by_text("hardly any orders: all Sundays")).to_be_visible()
    session.save_settings(SearchSettings(iterations=500, workers=1, days=500))
    page = visit("Solve", session)
    page.get_by_test_id("stMain").get_by_role("button").filter(has_text="Solve").first.click()
    expect(page.get_by_text("The recommended plan uses")).to_be_visible(timeout=300_000)
    routes = session.result(1).best.routes
    assert sum(len(route.stops) for route in routes) == 65
    assert len(routes) > 10


def test_matrices_are_added_one_by_one_and_removed(visit, settle, session):
    problem = load_sample("example-12")
    session.save_problem(problem.replace(customers=problem.customers[:1]))
    page = visit("Customers", session)
    page.get_by_role("tab", name="Roads").click()
    page.get_by_text("Your own distances and driving times").locator("visible=true").click()
    for label, there in (("Distances", 31), ("Driving times", 45)):
        give(page, label, f",D,1\nD,0,{there}\n1,32,0\n")
        page.get_by_role("button", name="Use these matrices").click()
        expect(page.get_by_role("button", name="Remove the loaded matrices")).to_be_visible()
        settle()
    matrices = session.problem.travel.matrices
    assert (matrices.distances[0, 1], matrices.durations[0, 1]) == (31, 45)
    page.get_by_role("button", name="Remove the loaded matrices").click()
    expect(page.get_by_role("button", name="Remove the loaded matrices")).to_be_hidden()
    assert session.problem.travel.matrices is None
