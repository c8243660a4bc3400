import csv
import re

import pytest
from page_actions import PLOT, choose, drawn, enter, pick, rows
from playwright.sync_api import expect
from support import CLASS_38

from gkls2py import GKLS, minimize, octave
from gkls2py.workbench.built_in import FIRST_METHODS, FIRST_START
from gkls2py.workbench.state import shown

pytestmark = pytest.mark.extended
F = GKLS(*CLASS_38, "D2", outside="paraboloid")
ONE_RUN = "?run=bfgs,0.5,0,1e-6,200"


def counts(result):
    own = f"F {result.nfev - result.check_nfev}, G {result.njev - result.check_njev}, H {result.nhev}"
    return [result.method, result.status, f"{result.nit} steps, {own}"]


def test_it_opens_on_the_documented_function_and_generates_another(open_page):
    page = open_page()
    drawn(page, "Math.abs(_fullData[0].z[0][0] - 6.4140) < 1e-4")
    enter(page, "number", "7")
    expect(page.locator("#octave")).to_contain_text("gkls2matlab2(5, -1, 0.8, 0.4, 'D2_func', 7, a, b)")
    page.locator("#distance [role=slider]").press("Home")
    expect(page.locator("#python")).to_contain_text("global_dist=0.05, global_radius=0.025, number=7")
    drawn(page, f"Math.abs(_fullData[0].z[0][0] - {GKLS(2, 5, -1, 0.05, 0.025, 7, 'D2')([-1, -1])}) < 1e-4")
    pick(page, "kind", "D")
    expect(page.locator("#quantity input[value=fxx]")).to_be_disabled()


def test_views_the_camera_and_a_click_in_three_dimensions(open_page):
    page = open_page(ONE_RUN)
    pick(page, "style", "surface")
    drawn(page, "data[0].type == 'surface' && data.some(t => t.type == 'scatter3d' && t.line?.color == '#0072B2')")
    box = page.locator("#plot").bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + 60, y + 10, steps=4)
    page.mouse.up()
    drawn(page, "Math.abs(_fullLayout.scene.camera.eye.x - 1.05) > 0.05")
    eye = page.evaluate(f"{PLOT}._fullLayout.scene.camera.eye.x")
    expect(page.locator("#x")).to_have_value("0.5")
    for style, condition in (
        ("contour", "type == 'contour'"),
        ("contour3d", "contours?.z?.show"),
        ("mesh", "contours.x.show"),
    ):
        pick(page, "style", style)
        drawn(page, f"data[0].{condition}")
    pick(page, "style", "surface")
    pick(page, "quantity", "fx")
    drawn(page, f"!data[0].hidesurface && Math.abs(_fullData[0].z[0][0] - {F.gradient([-1, -1])[0]}) < 1e-4")
    assert page.evaluate(f"{PLOT}._fullLayout.scene.camera.eye.x") == pytest.approx(eye, abs=0.02)
    page.mouse.move(x, y, steps=3)
    expect(page.locator("#plot .hovertext")).to_be_visible()
    page.mouse.click(x, y)
    expect(page.locator("#x")).not_to_have_value("0.5")


def test_click_run_step_export_reload_and_remove(open_page):
    page = open_page()
    box = page.locator("#plot .nsewdrag").bounding_box()
    page.mouse.click(box["x"] + 0.75 * box["width"], box["y"] + 0.7 * box["height"], delay=100)
    expect(page.locator("#y")).not_to_have_value(shown(FIRST_START[1]))
    start = [float(page.input_value(f"#{axis}")) for axis in "xy"]
    assert start == pytest.approx([0.5, -0.4], abs=0.02)
    choose(page, "methods", *FIRST_METHODS[2:])
    page.click("#run")
    results = [minimize(F, start, method, tol=1e-6, maxiter=200) for method in FIRST_METHODS[:2]]
    table = rows(page, 2)
    assert [row[:3] for row in table] == [counts(result) for result in results]
    expect(page.locator(".check").first).to_have_text(f"(check: F {results[0].check_nfev}, G {results[0].check_njev})")
    assert table[0][3:] == ["f = -1 at (0.67518, -0.1667)", "global minimum"]

    enter(page, "step input[type=number]", "3")
    expect(page.locator("#step-note")).to_contain_text(f"nelder-mead: {results[1].operations[3]}")
    drawn(page, "data.findLast(t => t.meta == 'path').x.length == 4")
    with page.expect_download() as download:
        page.click("#export")
    exported = list(csv.DictReader(download.value.path().read_text("utf-8").splitlines()))
    assert [[float(row["x"]), float(row["y"])] for row in exported] == [result.x.tolist() for result in results]
    assert exported[0]["problem"].startswith("gkls, minima=5, number=38")

    other = open_page("?" + page.url.split("?")[1])
    assert rows(other, 2) == table
    other.locator(".remove").first.click()
    assert rows(other, 1)[0][0] == "nelder-mead"
    page.reload()
    assert rows(page, 2) == table
    page.click("#clear")
    rows(page, 0)
    page.go_back()
    rows(page, 2)


def test_a_bad_field_gets_a_message_and_loses_no_run(open_page):
    page = open_page(ONE_RUN)
    enter(page, "minima", "1")
    expect(page.locator("#minima-error")).to_contain_text("from 2 to 500")
    enter(page, "minima", "5")
    expect(page.locator("#minima-error")).to_be_empty()
    page.fill("#maxiter", "1e9")
    page.click("#run")
    expect(page.locator("#maxiter-error")).to_contain_text("10000")
    rows(page, 1)


def test_formulas_good_bad_and_markup(open_page):
    page = open_page()
    choose(page, "problem", "Your own formula")
    enter(page, "formula", "(x(1)-2)^2 + (x(2)+1)^2")
    page.click("#run")
    assert rows(page, len(FIRST_METHODS))[0][3].endswith("at (2, -1)")
    for text, words in (("x +* y", "needs a number"), ("<img src=x onerror=alert(1)>", "but has '<'")):
        enter(page, "formula", text)
        expect(page.locator("#formula-error")).to_contain_text(words)
    expect(page.locator("main img")).to_have_count(0)
    rows(page, len(FIRST_METHODS))


def test_plugins(open_page, plugins):
    page = open_page()
    expect(page.locator("#plugin-errors")).to_contain_text("broken.py")
    expect(page.locator("#plugin-errors")).to_contain_text(re.compile("Unfinished.m failed: (parse|syntax) error"))
    choose(page, "methods", *FIRST_METHODS, "Momentum.m", "Failing.m", "fixed_step.py")
    page.click("#run")
    table = {row[0]: row for row in rows(page, 3)}
    expected = minimize(F, FIRST_START, octave.algorithm(plugins / "Momentum.m"), tol=1e-6, maxiter=200)
    assert table["Momentum.m"][1:3] == counts(expected)[1:]
    assert "Failing.m failed: <b>no</b> way" in table["Failing.m"][1]
    expect(page.locator("#plugin-errors")).to_contain_text("a_script.m is none of")
    choose(page, "problem", "@myProblem")
    drawn(page, "data.some(t => t.name == 'global minimizer' && t.x[0] == 1)")
    choose(page, "problem", "himmelblau.m")
    drawn(page, "Math.abs(_fullData[0].customdata[0][0] - 250) < 1e-3")
