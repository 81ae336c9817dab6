"""The Export page, and the report that it hands out."""

import re

from playwright.sync_api import expect

from svrp_core.exports import KINDS, export_bytes
from svrp_core.formats.plans import read_plan
from svrp_core.formats.results import read_result
from svrp_core.formats.samples import load_sample
from svrp_core.workspace.session_file import read_session_file
from svrp_core.workspace.sessions import new_session
from tests.browser.choosing import choose_from
from tests.exports.results import HOSTILE, hostile_result, plan_of, result_of


def button(page, title):
    return page.get_by_test_id("stDownloadButton").get_by_role("button").filter(has_text=title)


def download(page, title, folder):
    with page.expect_download() as started:
        button(page, re.compile(rf"(?<!Geo){title}$")).click()
    file = folder / started.value.suggested_filename
    started.value.save_as(file)
    return file


def test_every_download_works(visit, solved, small_result, tmp_path):
    page = visit("Export", solved)
    files = {name: download(page, kind.title, tmp_path) for name, kind in KINDS.items()}
    for extension, file in files.items():
        assert file.suffix == f".{extension}"
        if extension in ("csv", "gpx", "geojson", "sol"):
            assert file.read_bytes() == export_bytes(small_result, small_result.best, extension)
    assert read_plan(files["xlsx"], small_result.problem) == small_result.best.bare()
    assert read_result(download(page, "Every plan of this run", tmp_path)) == small_result
    saved = download(page, "The whole session", tmp_path)
    assert read_session_file(saved.read_bytes(), saved.name).problem == small_result.problem
    assert not page.blocked


def test_the_picked_plan_is_exported_and_map_formats_need_the_globe(
    visit, session_with, settle, tmp_path
):
    problem = load_sample("example-12")
    ids = [customer.id for customer in problem.customers]
    result = result_of(problem, plan_of(ids[:6], ids[6:]), plan_of(ids[:4], ids[4:8], ids[8:]))
    page = visit("Export", session_with(result))
    expect(button(page, "GPX")).to_be_disabled()
    expect(page.get_by_text("GPX needs latitudes and longitudes")).to_be_visible()
    for index, plan in enumerate(result.plans):
        choose_from(page.get_by_role("combobox"), f"Plan {index + 1}")
        expect(page.get_by_text(f"with {len(plan.routes)} vehicles")).to_be_visible()
        settle()
        assert read_plan(download(page, "CSV", tmp_path), problem) == plan.bare()


def test_without_plans_only_the_session_is_offered(visit):
    page = visit("Export", new_session(load_sample("example-12")))
    expect(page.get_by_text("There are no plans yet")).to_be_visible()
    expect(button(page, "The whole session")).to_be_visible()
    expect(button(page, "CSV")).to_have_count(0)


def test_the_report_draws_offline_keeps_names_as_text_and_prints_a_page_a_driver(page):
    result, events = hostile_result(), []
    page.on("dialog", events.append)
    page.on("pageerror", events.append)
    page.set_content(export_bytes(result, result.best, "html").decode())
    expect(page.frame_locator("iframe").locator("path.route")).to_have_count(3)
    for name in HOSTILE:
        expect(page.locator("#route-1 b").get_by_text(name, exact=True).first).to_be_visible()
    expect(page.locator("img, script")).to_have_count(0)
    expect(page.locator("#route-1")).to_contain_text("under 4.25 <i>crates")
    expect(page.locator("#overview")).to_contain_text("fleet full")
    link = page.locator("#route-2").get_by_role("link", name="Navigate").first
    expect(link).to_have_attribute("href", re.compile(r"destination=-33\.900000%2C-70\.700000"))
    printed_pages = re.findall(rb"/Type /Page\b", page.pdf(format="A4"))
    assert len(printed_pages) > len(result.best.routes)
    page.emulate_media(media="print")
    expect(page.locator("#route-2")).to_have_css("break-before", "page")
    expect(link).to_be_hidden()
    assert not events
    assert not page.blocked
