"""Playing a method, and what the page says of it."""

import re

import pytest
from page_actions import PLOT, choose, drawn, enter, pick, rows
from playwright.sync_api import expect
from support import CLASS_38

from gkls2py import GKLS, minimize

F = GKLS(*CLASS_38, "D2", outside="paraboloid")
STEP = "#step input[type=number]"
CONVERGENCE = "document.querySelector('#convergence .js-plotly-plot')"


def traces(page, kind):
    return page.evaluate(f"{PLOT}.data.filter(t => t.meta == '{kind}').map(t => t.x.filter(x => x !== null).length)")


def test_it_says_where_a_run_really_ended(open_page):
    page = open_page("?v=1&problem=gkls&run=gklsgui-NewtonDamped,0.5,0,1e-06,200&run=optim-hj,0.5,0,,200")
    assert [row[-1] for row in rows(page, 2)] == ["no minimum", "global minimum"]
    expect(page.locator(".ending")).to_have_class(["ending doubtful", "ending good"])
    page = open_page("?problem=camel.py&run=bfgs,0,0,1e-06,200")
    assert rows(page, 1)[0][1::3] == ["converged", "saddle"]
    expect(page.locator(".ending")).to_have_class("ending doubtful")


@pytest.mark.parametrize("style", ["contour", "surface"])
def test_no_button_sends_the_chart_away(style, open_page):
    buttons = open_page(f"?style={style}").locator("#plot .modebar-btn")
    expect(buttons.first).to_be_attached()
    titles = buttons.evaluate_all("all => all.map(button => button.dataset.title).join()")
    assert "Download" in titles
    assert not re.search("cloud|share|studio|upload", titles, re.IGNORECASE)


def test_the_convergence_plot_shows_a_local_limit_and_an_exact_zero(open_page):
    page = open_page("?run=bfgs,0.5,0.6,1e-6,200")
    rows(page, 1)
    page.wait_for_function(f"{CONVERGENCE}.layout.annotations.some(note => note.text == 'exactly 0')")
    heights = page.evaluate(f"{CONVERGENCE}.data[0].y")
    assert heights[0] == pytest.approx(F([0.5, 0.6])) and 0 < heights[-1] < heights[-2]
    pick(page, "measure", "lowest")
    page.wait_for_function(f"{CONVERGENCE}.data[0].y.at(-1) == 1")
    pick(page, "against", "trials")
    result = minimize(F, [0.5, 0.6])
    page.wait_for_function(f"{CONVERGENCE}.data[0].x.at(-1) == {result.nfev + result.njev}")


def test_play_pause_and_the_arrow_keys(open_page):
    page = open_page("?run=nelder-mead,0.5,0,1e-6,200")
    rows(page, 1)
    pick(page, "speed", "1")
    page.click("#play")
    expect(page.locator(STEP)).to_have_value("2")
    page.click("#play")
    expect(page.locator("#play")).to_have_text("Play")
    step = int(page.input_value(STEP))
    for key, move in (("ArrowRight", 1), ("ArrowRight", 2), ("ArrowLeft", 1)):
        page.keyboard.press(key)
        page.wait_for_function(f"{CONVERGENCE}.layout.shapes[0].x0 == {step + move}")
    pick(page, "speed", "20")
    page.click("#play")
    expect(page.locator(STEP)).to_have_value(str(minimize(F, [0.5, 0], "nelder-mead", tol=1e-6).nit))
    expect(page.locator("#play")).to_have_text("Play")


def test_each_method_shows_what_it_holds(open_page):
    methods = ("nelder-mead", "trust-dogleg", "hooke-jeeves", "gklsgui-DFP", "differential-evolution", "jones-direct")
    page = open_page("?" + "&".join(f"run={method},0.5,0.1,1e-6,9" for method in methods))
    rows(page, 6)
    enter(page, "step input[type=number]", "2")
    drawn(page, "data.find(t => t.meta == 'path')?.x.length == 3")
    assert traces(page, "lines") == [4, 97, 6, 0, 0, 5 * (1 + 5)]
    assert traces(page, "dots") == [0, 0, 0, 0, 30, 0]
    assert traces(page, "samples")[3] >= 2
    assert traces(page, "samples")[5] == 5
    assert len(traces(page, "path")) == 4
    pick(page, "style", "both")
    page.wait_for_function("document.querySelector('#beside .js-plotly-plot').data[0]?.type == 'surface'")
    drawn(page, "data[0].type == 'contour'")


def test_options_formulas_in_fields_and_enter(open_page):
    page = open_page()
    page.click("#methods")
    expect(page.locator(".family").first).to_be_visible()
    expect(page.get_by_role("option").filter(has_text="nelder-mead").first).to_contain_text("A simplex")
    page.keyboard.press("Escape")
    choose(page, "methods", "nelder-mead")
    page.get_by_text("Options of bfgs").click()
    sigma = page.locator(".option", has_text="sigma").locator("input")
    sigma.fill("2")
    sigma.press("Enter")
    expect(page.locator("#methods-error")).to_contain_text("sigma must satisfy")
    sigma.fill("1/10")
    page.fill("#tol", "10^-3")
    enter(page, "x", "1/2")
    expected = minimize(F, [0.5, 0], tol=1e-3, sigma=0.1)
    assert rows(page, 1)[0][2].startswith(f"{expected.nit} steps, F {expected.nfev},")
    drawn(page, "data.at(-1).x[0] == 0.5")
    page.reload()
    expect(page.locator(".settings")).to_contain_text("sigma=1/10")
    expect(sigma).to_have_value("1/10")


def test_zooming_limits_and_the_address(open_page):
    page = open_page("?problem=banana&x_from=-2&x_to=2&y_from=-2&y_to=2&run=bfgs,-7,5,,200&run=adc,0,0,,20")
    before = rows(page, 2)
    box = page.locator("#plot .nsewdrag").bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    page.mouse.down()
    page.mouse.move(box["x"] + box["width"] * 0.75, box["y"] + box["height"] * 0.75, steps=5)
    page.mouse.up()
    zoomed = "data[0].x.length == 200 && Math.abs(data[0].x[0]) < 0.05 && Math.abs(data[0].x.at(-1) - 1) < 0.05"
    drawn(page, zoomed)
    pick(page, "quantity", "fy")
    page.wait_for_url(re.compile("quantity=fy"))
    other = open_page("?" + page.url.split("?")[1])
    drawn(other, zoomed)
    expect(other.locator("#quantity input[value=fy]")).to_be_checked()
    page.click("#fit")
    drawn(page, "data[0].x[0] < -7 && layout.xaxis.range[0] < -7")
    page.click("#whole")
    drawn(page, "data[0].x[0] == -2")
    enter(page, "x_to", "0")
    drawn(page, "data[0].x.at(-1) == 0")
    assert rows(page, 2) == before
    choose(other, "problem", "GKLS function")
    drawn(other, "layout.xaxis.range.join() == '-1,1'")


@pytest.mark.parametrize(("size", "least_side"), [((1366, 768), 550), ((390, 844), 290)])
def test_room(size, least_side, open_page):
    page = open_page("?run=bfgs,0.5,0,,200&run=bfgs,-0.6,-0.2,,200", size)
    assert [row[0] for row in rows(page, 2)] == ["bfgs #1", "bfgs #2"]
    assert page.locator("#plot .nsewdrag").bounding_box()["width"] >= least_side
    assert page.evaluate("document.documentElement.scrollWidth") <= size[0]
    for answer in page.locator(".answer").all():
        assert 0 < answer.bounding_box()["x"] < size[0] - answer.bounding_box()["width"]
    expect(page.locator("#python")).to_be_hidden()
