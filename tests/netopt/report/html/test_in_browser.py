"""The page at work in Chromium."""

import html
import re
import shutil
import subprocess

import pytest

import netopt
from benchmarks.schemes import field_scheme
from netopt.formats.sheets import Column, Sheet
from netopt.language import Language
from netopt.operation.reliability import simulate
from netopt.report.design.impossible import impossible_report
from netopt.report.design.summary import design_report
from netopt.report.document import Report
from netopt.report.outputs import to_html
from tests.browser import find_chromium, watched_page

NEXT_FRAME = "new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))"


def centre(page, selector):
    page.locator(selector).scroll_into_view_if_needed()
    box = page.locator(selector).bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def points(page, selector):
    figures = re.findall(r"-?[\d.]+", page.get_attribute(selector, "d"))
    return list(zip(map(float, figures[::2]), map(float, figures[1::2]), strict=True))


def sheet(page, title):
    return page.locator(".sheet").nth(page.locator(".sheet h3").all_text_contents().index(title))


def column(table, number):
    cells = f"[...table.querySelectorAll('tbody:not(.off) td:nth-child({number})')]"
    return table.evaluate(f"table => {cells}.map(cell => cell.textContent)")


def report_of(*columns, rows):
    table = Sheet("Table", columns, lambda: rows)
    return Report(title="Title", verdict="Verdict", data=dict, sheets=[table])


def test_it_leads_with_the_cost_and_loads_nothing_else(show, five_pipes):
    page = show(five_pipes)
    assert "total cost 94,605.90" in page.inner_text("#verdict")
    assert page.inner_text(".cost dd") == "94,605.90"
    assert page.locator(".sheet h3").first.inner_text() == "Bill of quantities"
    assert page.requests == [page.url]


def test_hovering_tells_of_a_node_or_a_pipe_and_clicking_draws_its_section(show, hill):
    page = show(hill)
    source, reducer = centre(page, "#plan .source"), centre(page, "#plan .reducer")
    page.mouse.move(*reducer)
    assert re.search(r"Node A.*Reducer outlet\s+20.00 m", page.inner_text("#tip"), re.S)
    page.mouse.move((source[0] + reducer[0]) / 2, source[1])
    assert re.search(r"Pipe S → A.*Design flow\s+40.00 l/s", page.inner_text("#tip"), re.S)
    page.mouse.click(reducer[0] + 0.3 * (reducer[0] - source[0]), source[1])
    assert page.inner_text("#section-ends") == "S → C"
    assert re.search(r"Static pressure\s+50.00 m", page.inner_text("#chosen"))
    page.mouse.move(0, 0)
    assert page.is_hidden("#tip")


def test_the_section_is_drawn_to_the_levels_on_its_axis(show, hill):
    page = show(hill)
    page.select_option("#target", label="B")
    ticks = page.locator("#profile text.end").evaluate_all(
        "all => all.map(t => [Number(t.textContent), t.getAttribute('y') - 4]).slice(0, 2)"
    )
    (low, low_y), (high, high_y) = ticks

    def levels(name):
        drawn = points(page, f"#profile .{name}")
        return [low + (y - low_y) * (high - low) / (high_y - low_y) for _, y in drawn]

    assert levels("ground") == pytest.approx([195, 160, 180, 150, 150, 130], abs=0.05)
    assert levels("static") == pytest.approx([200, 200, 170, 170], abs=0.05)
    grade = levels("grade")
    assert [grade[0], grade[-1]] == pytest.approx(
        [200, netopt.solve(hill).pipes[1].head_m], abs=0.05
    )
    assert pytest.approx(170, abs=0.05) in grade


def test_the_size_band_follows_the_papers_route_to_hydrant_7(show, five_pipes):
    spans = show(five_pipes).locator("#profile .span title").all_text_contents()
    lengths = {280: 800, 250: 327, 225: 173, 200: 800}
    assert spans == [f"PE {size} PN6 · {length} m" for size, length in lengths.items()]


def test_the_scale_bar_stays_true_as_keys_and_mouse_move_the_map(show, hill):
    page = show(hill)

    def pixels_a_metre():
        page.evaluate(NEXT_FRAME)
        number, unit = page.text_content(".scale-length").split()
        bar = float(re.search(r"h([\d.]+)", page.get_attribute(".scale-bar", "d"))[1])
        return bar / float(number) / {"m": 1, "km": 1000}[unit]

    whole = pixels_a_metre()
    (left, _), (right, _) = centre(page, "#plan .source"), centre(page, "#plan .reducer")
    assert right - left == pytest.approx(1000 * whole, abs=1)
    page.press("#plan", "+")
    assert pixels_a_metre() == pytest.approx(1.6 * whole)
    page.press("#plan", "0")
    page.evaluate(NEXT_FRAME)
    x, y = centre(page, "#plan .reducer")
    page.mouse.move(x, y)
    page.keyboard.down("Control")
    page.mouse.wheel(0, -120)
    page.keyboard.up("Control")
    page.wait_for_selector("#plan.zoomed")
    assert centre(page, "#plan .reducer") == pytest.approx((x, y), abs=1.5)
    page.mouse.down()
    page.mouse.move(x - 60, y - 20, steps=3)
    page.mouse.up()
    page.press("#plan", "ArrowLeft")
    page.evaluate(NEXT_FRAME)
    assert centre(page, "#plan .reducer") == pytest.approx((x - 60 + 70, y - 20), abs=1.5)


def test_the_keyboard_changes_the_colouring_and_the_legend_picks_out_a_band(show, five_pipes):
    page = show(five_pipes)

    def colours(selector, attribute):
        script = f"all => all.map(e => e.getAttribute('{attribute}'))"
        return set(page.locator(selector).evaluate_all(script))

    assert colours("#plan .pipe", "stroke") == colours(".legend:visible rect", "fill")
    page.press(".legend:visible button >> nth=0", "Enter")
    kept = colours("#plan .pipe", "stroke") & colours(".legend:visible rect", "fill")
    assert kept == colours(".legend:visible [aria-pressed=true] rect", "fill")
    page.press("[name=scale]:checked", "ArrowRight")
    assert page.inner_text(".legend:visible h3") == "Pressure at each pipe's end (m)"
    assert set() < colours("#plan .node", "fill") <= colours(".legend:visible rect", "fill")


def test_a_check_opens_on_reliability(show, five_pipes):
    found = simulate(netopt.solve(five_pipes))
    page = show(Report(title="Check", verdict="Verdict", data=dict, subject=found))
    assert page.input_value("[name=scale]:checked") == "reliability"
    assert re.search(r"Reliability\s+100.00 %", page.inner_text("#chosen"))


def test_an_impossible_design_shows_its_short_hydrant(show, hill, changed):
    with pytest.raises(netopt.ImpossibleDesign) as raised:
        netopt.solve(changed(hill, "B", elevation_m=160))
    page = show(impossible_report(raised.value.diagnosis))
    page.mouse.move(*centre(page, "#plan .node"))
    (short,) = raised.value.diagnosis.shortfalls
    assert page.inner_text("#tip").startswith(f"Hydrant B\nShort by\n{short.deficit_m:.2f} m")
    assert page.inner_text(".badge") == "Does not hold"


@pytest.mark.parametrize("name", ["<b>x</b>", "</script><b>x</b><!--", '"><b>x</b>&amp;{{7*7}}'])
def test_names_stay_text(show, hill, changed, name):
    page = show(changed(hill, "B", to_node=name, name=name, line=name))
    page.select_option("#target", label=name)
    page.mouse.move(*centre(page, "#plan .target"))
    assert page.inner_text("#tip h3") == f"Hydrant {name}"
    assert name in page.locator("#plan text").all_text_contents()
    assert name in column(sheet(page, "Pipes"), 2)
    assert page.locator("b").count() == 0


def test_turkish_numbers_and_names_sort_in_their_own_order(show):
    rows = [("Zile", 1000.5), ("Çorum", None), ("H10", -3.0), ("H9", 999.25), ("Ceyhan", 20.0)]
    page = show(report_of(Column("Name"), Column("Q", digits=2), rows=rows), Language.TR)
    table = sheet(page, "Table")
    for expected in (
        ["-3,00", "20,00", "999,25", "1.000,50", ""],
        ["1.000,50", "999,25", "20,00", "-3,00", ""],
        ["1.000,50", "", "-3,00", "999,25", "20,00"],
    ):
        table.get_by_role("button", name="Q").press("Enter")
        assert column(table, 2) == expected
    table.get_by_role("button", name="Name").click()
    assert column(table, 1) == ["Ceyhan", "Çorum", "H9", "H10", "Zile"]


def test_sorting_keeps_a_pipes_sizes_together_and_the_total_last(show, five_pipes):
    page = show(five_pipes)
    pipes, bill = sheet(page, "Pipes"), sheet(page, "Bill of quantities")
    pipes.get_by_role("button", name="Length").click()
    assert column(pipes, 2)[:3] == ["2", "", "3"]
    bill.get_by_role("button", name="Cost").dblclick()
    assert bill.locator("tr td:last-child").all_text_contents()[::6] == ["38,720.00", "94,605.90"]


def test_1400_pipes_sort_page_and_search_as_one_table(show):
    design = netopt.solve(field_scheme(1400))
    page = show(design_report(design))
    assert page.locator("#plan *").count() < 100
    pipes = sheet(page, "Pipes")
    pipes.locator("th", has_text="Static pressure").dblclick()
    deepest = sorted(design.pipes, key=lambda sized: -round(sized.static_pressure_m, 2))
    ends = [sized.pipe.to_node for sized in deepest]
    assert list(filter(None, column(pipes, 2))) == ends[:20]
    pipes.locator("[name=next]").click()
    assert list(filter(None, column(pipes, 2))) == ends[20:40]
    pipes.locator("input").fill("1399")
    assert set(filter(None, column(pipes, 2))) == {
        pipe.to_node for pipe in design.project.pipes if "1399" in (pipe.from_node, pipe.to_node)
    }


def test_a_narrow_screen_does_not_scroll_sideways(show, page, hill, changed):
    page.set_viewport_size({"width": 320, "height": 640})
    show(changed(hill, "B", name="Karacaören" * 6), Language.TR)
    assert page.evaluate("document.documentElement.scrollWidth") == 320


def test_a_tap_tells_of_a_node(browser, hill):
    with watched_page(browser, has_touch=True) as page:
        page.set_content(to_html(design_report(netopt.solve(hill)), Language.EN))
        page.touchscreen.tap(*centre(page, "#plan .reducer"))
        assert page.inner_text("#section-ends") == "S → A"
        assert page.is_visible("#tip")


def test_it_works_in_a_sandboxed_frame(page, five_pipes):
    inner = html.escape(to_html(design_report(netopt.solve(five_pipes)), Language.EN))
    page.set_content(
        f'<iframe sandbox="allow-scripts" width=900 height=600 srcdoc="{inner}"></iframe>'
    )
    frame = page.frame_locator("iframe")
    frame.get_by_role("link", name="Long section").click()
    frame.locator("#target").select_option(label="5 (H1)")
    assert frame.locator("#section-ends").inner_text() == "0 → 5 (H1)"
    assert frame.locator("#print").is_hidden()


def test_print_has_every_row_under_repeated_headings(show, tmp_path):
    if not shutil.which("pdftotext"):
        pytest.skip("pdftotext, from Poppler, is not on PATH")
    page = show(report_of(Column("Hydrant"), rows=[(f"H{n}",) for n in range(150)]))
    page.get_by_role("searchbox").fill("H7")
    page.pdf(path=tmp_path / "report.pdf", prefer_css_page_size=True)
    text = subprocess.check_output(["pdftotext", tmp_path / "report.pdf", "-"], text=True)
    assert len(re.findall(r"H\d+", text)) == 150
    assert text.count("Hydrant") == text.count("\f") > 1


def test_without_chromium_tests_skip_but_fail_in_ci(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.delenv("NETOPT_CHROMIUM", raising=False)
    for ci, outcome in (("", pytest.skip.Exception), ("true", pytest.fail.Exception)):
        monkeypatch.setenv("CI", ci)
        with pytest.raises(outcome, match="Chromium is not on PATH"):
            find_chromium()
