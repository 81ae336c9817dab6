from playwright.sync_api import expect

from benchmarks.browsing import STEPS
from svrp_core.formats.samples import load_sample, sample_names
from svrp_core.workspace.sessions import new_session, saved_sessions
from tests.browser.choosing import choose_from


def go(page, title):
    page.get_by_test_id("stSidebar").get_by_role("link", name=title).click()
    expect(page.get_by_role("heading", level=1)).to_have_text(
        "Leeway" if title == "Home" else title
    )


def test_a_deep_link_opens_on_a_fresh_server(fresh_server, page):
    session = new_session(load_sample("example-12"))
    page.goto(fresh_server.url("Uncertainty", session))
    expect(page.get_by_text("A typical customer orders")).to_be_visible()
    go(page, "Solve")
    expect(page).to_have_url(fresh_server.url("Solve", session))
    assert not page.blocked, "a page without a map asks for nothing from the web"


def test_every_page_of_an_empty_session_points_onward(visit, settle):
    page = visit()
    for title in STEPS:
        go(page, title)
        settle()
        expect(page.get_by_test_id("stMain").get_by_test_id("stPageLink").first).to_be_visible()
        expect(page.get_by_test_id("stException")).to_have_count(0)


def test_an_unknown_session_is_explained(server, page):
    page.goto(server.url("Solve") + "?session=../nothing")
    expect(page.get_by_text("isn't saved on this computer")).to_be_visible()
    page.get_by_role("link", name="Go to Home").click()
    expect(page.get_by_role("button", name="Plan this sample")).to_be_visible()


def test_a_second_sample_leaves_the_first_as_it_was(visit, settle):
    page = visit()
    page.get_by_role("button", name="See its customers first").click()
    page.get_by_role("tab", name="Fleet and costs").click()
    page.get_by_role("spinbutton", name="Capacity").fill("155")
    page.keyboard.press("Enter")
    expect(page.get_by_text("loads of 155")).to_be_visible()
    first = saved_sessions()[0]

    go(page, "Home")
    settle()
    other = load_sample(sample_names()[1])
    choose_from(page.get_by_role("combobox", name="Sample"), other.name)
    expect(page.get_by_text(other.story)).to_be_visible()
    page.get_by_role("button", name="See its customers first").click()
    page.get_by_role("tab", name="Fleet and costs").click()
    capacity = page.get_by_role("spinbutton", name="Capacity").first
    expect(capacity).to_have_value(f"{other.fleet[0].capacity:g}")

    go(page, "Home")
    page.locator(f".st-key-open-{first.id}").get_by_role("button").click()
    expect(page.get_by_text("loads of 155")).to_be_visible()


def test_a_saved_session_opens_on_another_server(visit, solved, request, tmp_path):
    page = visit("Solve", solved)
    with page.expect_download() as download:
        page.get_by_role("button", name="Save session").click()
    saved = tmp_path / download.value.suggested_filename
    download.value.save_as(saved)
    found = page.get_by_role("heading", name="Found").inner_text()

    page.goto(request.getfixturevalue("fresh_server").url())
    cut = {"name": "cut.leeway", "mimeType": "text/plain", "buffer": saved.read_bytes()[:900]}
    page.locator("input[type=file]").set_input_files(cut)
    expect(page.get_by_text("cut.leeway is damaged")).to_be_visible()
    page.locator("input[type=file]").set_input_files(saved)
    expect(page.get_by_role("heading", name="Found")).to_have_text(found)
    expect(page.get_by_text("inputs changed")).to_have_count(0)
