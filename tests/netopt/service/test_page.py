"""The page at work in Chromium, against a real `netopt serve`."""

import io
import json
import os
import re
import shutil

import ezdxf
import geopandas
import openpyxl
import pytest
from playwright.sync_api import expect

from netopt.cli.commands.serve import described_commands
from netopt.service.limits import Limits
from tests.browser import chromium, watched_page
from tests.netopt.service.serving import PATIENCE_S, serving, wait_for

expect.set_options(timeout=1000 * PATIENCE_S)

DROP = """files => {
  const dataTransfer = new DataTransfer();
  for (const [name, bytes] of files) {
    dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
  }
  document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
}"""


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture
def page(browser, address):
    """In English. It may ask nothing of any other server."""
    with watched_page(browser, locale="en-GB") as page:
        page.goto(address)
        expect(page.locator(".drop")).to_be_visible()
        yield page
    assert all(url.removeprefix("blob:").startswith((address, "data:")) for url in page.requests)


def shown(page):
    return page.locator(".workspace:not([hidden])")


def report(page):
    return shown(page).frame_locator("iframe")


def press(page, name):
    shown(page).get_by_role("button", name=name, exact=True).click()


def drop(page, *files):
    page.evaluate(DROP, [[name, list(content)] for name, content in files])
    expect(shown(page).locator(".files .name").get_by_text(files[-1][0])).to_be_visible()


def placed(page):
    """The names of the files in each field."""
    fields = shown(page).locator(".field.file:has(.files li)").all()
    return {
        field.locator("input").get_attribute("id").partition("-")[2]: sorted(
            field.locator(".name").all_inner_texts()
        )
        for field in fields
    }


def download(page, name):
    with page.expect_download(timeout=1000 * PATIENCE_S) as started:
        press(page, name)
    return started.value


def test_upload_solve_hover_and_download_with_a_node_named_in_markup(page, project):
    files = project("2     7 ", "2 <b>x</b> ")
    with page.expect_file_chooser() as chooser:
        page.click(".drop")
    chooser.value.set_files(
        [
            {"name": f"<i>{name}", "mimeType": "text/plain", "buffer": b}
            for name, b in files.values()
        ]
    )
    expect(page.locator(".files .name")).to_have_text(["<i>project.data", "<i>project.gen"])
    press(page, "Solve")
    expect(report(page).locator(".cost dd")).to_have_text("94,605.90")
    assert page.get_attribute("iframe", "sandbox") == "allow-scripts"

    # The node that limits the design is the one that the map rings.
    report(page).locator("#plan path.target").hover(force=True)
    expect(report(page).locator("#tip")).to_contain_text("<b>x</b>")
    assert report(page).locator("b, i").count() == page.locator("b, i").count() == 0

    book = download(page, "Excel")
    assert book.suggested_filename == "_i_project-solve.xlsx"
    rows = openpyxl.load_workbook(io.BytesIO(book.path().read_bytes())).worksheets[0].values
    assert "<b>x</b>" in {cell for row in rows for cell in row}
    press(page, "GeoPackage")
    expect(page.locator(".reason")).to_contain_text("a map needs coordinates")


def test_the_page_and_the_report_share_their_colours(page):
    page.get_by_role("button", name="five-pipe").click()
    expect(report(page).locator(".cost dd")).to_have_css("color", "rgb(11, 92, 138)")
    expect(page.locator("nav a[aria-current]")).to_have_css("color", "rgb(11, 92, 138)")


def test_every_download_is_of_the_one_run_that_is_shown(page, tmp_path):
    page.get_by_role("button", name="valley").click()
    cost = float(report(page).locator(".cost dd").inner_text().replace(",", ""))
    for name in ("GeoPackage", "DXF", "EPANET", "JSON", "Report"):
        file = download(page, name)
        file.save_as(tmp_path / file.suggested_filename)
    design = json.loads((tmp_path / "project-solve.json").read_text())
    assert design["total_cost"] == pytest.approx(cost, abs=0.005)
    segments = sum(len(pipe["segments"]) for pipe in design["pipes"])
    assert len(geopandas.read_file(tmp_path / "project-solve.gpkg", layer=0)) == segments
    assert len(ezdxf.readfile(tmp_path / "project-solve.dxf").modelspace()) > segments
    assert b"[PIPES]" in (tmp_path / "project-solve.inp").read_bytes()
    assert f"{cost:,.2f}".encode() in (tmp_path / "project-solve.html").read_bytes()
    assert sum("/page/run/" in url for url in page.requests) == 1


def test_errors_stand_beside_their_input_with_their_line(page, project):
    press(page, "Solve")
    expect(page.locator("#solve-gen-problems")).to_have_text("Choose a file.")
    drop(page, project("300 ", "<b>x</b> ")["data"], project("hydrant =", "hydrent =")["gen"])
    press(page, "Solve")
    network = page.locator("#solve-data-problems")
    expect(network).to_be_focused()
    assert network.locator("strong").inner_text() == "project.data, line 5"
    assert "length '<b>x</b>' is not a number" in network.inner_text()
    assert network.locator("code").inner_text().endswith("H1  <b>x</b>  940  8")
    assert "did you mean 'hydrant'?" in page.inner_text("#solve-gen-problems")

    drop(page, *project().values())
    page.get_by_text("Sizing", exact=True).click()
    page.get_by_label("Shortest piece").fill("long")
    page.locator("summary", has_text="Sizing").click()
    press(page, "Solve")
    expect(page.locator("#solve-min_segment-problems")).to_contain_text("give a number")
    expect(page.get_by_label("Shortest piece")).to_be_visible()


def test_changing_the_head_shows_the_change_in_cost_or_the_short_hydrants(page, project, client):
    page.get_by_role("button", name="five-pipe").click()
    head = page.get_by_label("Source head (m)")
    expect(head).to_have_value("960")
    head.fill("961")
    expect(page.locator(".notice")).to_contain_text("from before your change")
    assert page.locator(".downloads").evaluate("downloads => downloads.inert")
    head.press("Enter")
    # Between these heads only the split of one pipe moves, at the price that the design reports.
    saving = client.post("/api/solve", files=project()).json()["critical"][0]["price_per_m"]
    higher = client.post("/api/solve", files=project(), data={"source_head": "961"}).json()
    change = higher["total_cost"] - 94605.898
    assert -saving * 1.001 < change < 0
    expect(page.locator(".cost-change")).to_contain_text(f"−{-change:,.2f}")
    expect(head).to_be_focused()

    page.get_by_label("Hydrant pressure").fill("30")
    press(page, "Solve again")
    expect(report(page).locator("#verdict")).to_contain_text("falls short at 7, 3")
    expect(report(page).locator(".legend:visible")).to_contain_text("Pressure short by")
    assert page.locator(".downloads button").all_inner_texts() == ["Report", "JSON"]
    press(page, "As in the files")
    expect(report(page).locator(".cost dd")).to_have_text("94,605.90")


def test_dropped_files_find_their_fields_and_one_unread_is_pointed_out(page, project, data):
    criteria, _, prices = project()["gen"][1].partition(b"[pipes]\n")
    gen = ("a.gen", criteria + b"[pipes]\ncatalogue = prices.csv")
    drop(page, ("prices.csv", prices), ("notes.txt", b"a"), project()["data"], gen)
    assert placed(page) == {
        "data": ["project.data"],
        "gen": ["a.gen"],
        "files": ["notes.txt", "prices.csv"],
    }
    press(page, "Solve")
    expect(page.locator(".notice")).to_have_text("Not read, and so not in this result: notes.txt")

    press(page, "Start again")
    names = ("hidrantlar.zip", "hatlar.shp", "hatlar.dbf", "arazi.tif")
    drop(page, *((name, b"a") for name in names))
    assert placed(page) == {
        "data": ["hatlar.shp"],
        "points": ["hidrantlar.zip"],
        "dem": ["arazi.tif"],
        "files": ["hatlar.dbf"],
    }

    page.get_by_role("link", name="Compare").click()
    expect(shown(page).locator("h1")).to_have_text("Compare")
    routes = [file for file in (data / "routes").iterdir() if file.suffix != ".toml"]
    drop(page, *((file.name, file.read_bytes()) for file in routes))
    assert placed(page)["gen"] == ["project.gen"]
    press(page, "Compare")
    expect(report(page).locator("#verdict")).to_contain_text(".data")


def test_a_file_saved_again_since_it_was_chosen_is_asked_for_again(page, data, tmp_path):
    folder = shutil.copytree(data / "five-pipe", tmp_path / "own")
    page.set_input_files("#solve-data", folder / "project.data")
    page.set_input_files("#solve-gen", folder / "project.gen")
    page.wait_for_selector(".files .size")
    (folder / "project.gen").write_text("mended")
    os.utime(folder / "project.gen", (2e9, 2e9))
    press(page, "Solve")
    expect(page.locator("#solve-gen-problems")).to_contain_text("has changed since you chose it")


def test_a_design_goes_on_to_its_check_which_can_be_cancelled(page, client):
    page.get_by_role("button", name="five-pipe").click()
    expect(report(page).locator("#verdict")).to_be_visible()
    page.get_by_role("link", name="Check").click()
    expect(shown(page).locator("h1")).to_have_text("Check")
    assert placed(page) == {"data": ["project.data"], "gen": ["project.gen"]}
    shown(page).get_by_text("Use of the hydrants").click()
    shown(page).get_by_label("Open hydrants").fill("morning=3,5\nevening=7")
    press(page, "Check")
    expect(report(page).locator("#tables")).to_contain_text("evening")

    page.get_by_role("link", name="Layout").click()
    page.get_by_role("button", name="100 generated hydrants").click()
    wait_for(lambda: page.wait_for_timeout(20) or shown(page).locator(".busy").is_visible())
    press(page, "Cancel")
    expect(shown(page).locator(".busy")).to_be_hidden()
    wait_for(lambda: client.get("/health").json()["busy"] == 0)
    assert shown(page).locator("iframe, .problems li").count() == 0


def test_it_works_by_keyboard_alone_in_turkish_on_a_narrow_screen(browser, address):
    def tab_to(text):
        focused = "() => (document.activeElement.labels?.[0] ?? document.activeElement).innerText"
        for _ in range(40):
            page.keyboard.press("Tab")
            if page.evaluate(focused).startswith(text):
                return
        pytest.fail(f"the keyboard does not reach {text}")

    with watched_page(browser, locale="tr-TR", viewport={"width": 340, "height": 700}) as page:
        page.goto(address)
        expect(page.locator("h1")).to_have_text("Tasarım")
        tab_to("five-pipe")
        page.keyboard.press("Enter")
        expect(report(page).locator(".cost dd")).to_have_text("94.605,90")
        expect(page.locator("iframe")).to_be_in_viewport()
        tab_to("Kaynak su kotu")
        page.keyboard.type("1.050\n")
        expect(page.locator(".changes .problems")).to_contain_text("1050 veya 1,050 yazın")
        page.get_by_label("Kaynak su kotu (m)").press("ControlOrMeta+a")
        page.keyboard.type("959,5\n")
        expect(page.locator(".cost-change .dearer")).to_have_text(re.compile(r"\+[\d.]+,\d\d"))
        tab_to("Excel")
        with page.expect_download():
            page.keyboard.press("Enter")
        assert page.evaluate("document.documentElement.scrollWidth") == 340

        page.get_by_role("button", name="English").press("Enter")
        expect(page.get_by_label("Source head (m)")).to_have_value("959,5")
        assert page.get_attribute("html", "lang") == "en"


def test_a_server_with_a_token_is_asked_for_it(browser):
    token = "a-token-for-this-test"
    with (
        serving(described_commands(), Limits(workers=1), token) as client,
        watched_page(browser, locale="en-GB") as page,
    ):
        page.goto(str(client.base_url))
        page.get_by_role("button", name="five-pipe").click()
        expect(page.get_by_label("Token")).to_be_focused()
        page.keyboard.type(f"{token}\n")
        expect(report(page).locator(".cost dd")).to_have_text("94,605.90")
