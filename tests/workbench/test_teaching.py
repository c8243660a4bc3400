"""Playing a method, and what the page says of it."""

import re

import pytest
from page_actions import PLOT, choose, drawn, enter, entry, pick, rows, search
from playwright.sync_api import expect
from support import CLASS_38

from gkls2py import GKLS, minimize
from gkls2py.methods.registry import METHODS
from gkls2py.workbench.built_in import FIRST_METHODS, FIRST_START

pytestmark = pytest.mark.extended
F = GKLS(*CLASS_38, "D2", outside="paraboloid")
STEP = "#step input[type=number]"
CONVERGENCE = "document.querySelector('#convergence .js-plotly-plot')"


def traces(page, kind):
    return page.evaluate(f"{PLOT}.data.filter(t => t.meta == '{kind}').map(t => t.x.filter(x => x !== null).length)")


def test_it_says_where_a_run_really_ended(open_page):
    page = open_page("?v=1&problem=gkls&run=gklsgui-NewtonDamped,0.5,0,1e-06,200&run=optim-hj,0.5,0,,200")
    assert [row[-1] for row in rows(page, 2)] == ["not stationary", "global minimum"]
    page.wait_for_function(f"{CONVERGENCE}.data[0]?.line.dash == 'dot' && {CONVERGENCE}.data[0].y.at(-1) > 0.1")
    expect(page.locator(".ending")).to_have_class(["ending doubtful", "ending good"])
    page = open_page("?problem=camel.py&run=gklsgui-DFP,0,0,1e-06,200", is_drawn=False)
    page.get_by_text("Run it").click()
    expect(page.locator(".ending")).to_be_visible()
    assert rows(page, 1)[0][-1] == "saddle"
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
    result = minimize(F, [0.5, 0.6], check=False)
    page.wait_for_function(f"{CONVERGENCE}.data[0].x.at(-1) == {result.nfev + result.njev}")


def test_play_pause_and_the_arrow_keys(open_page):
    page = open_page("?run=nelder-mead,0.5,0,1e-6,200")
    rows(page, 1)
    pick(page, "speed", "1")
    page.clock.set_fixed_time(1000)  # The player follows the clock, so the test sets it.
    page.click("#play")
    expect(page.locator(STEP)).to_have_value("0")
    step = 2
    page.clock.set_fixed_time(1000 + step)
    expect(page.locator(STEP)).to_have_value(str(step))
    page.click("#play")
    expect(page.locator("#play")).to_have_text("Play")
    page.clock.set_fixed_time(2000)
    for key, move in (("ArrowRight", 1), ("ArrowRight", 2), ("ArrowLeft", 1)):
        page.keyboard.press(key)
        page.wait_for_function(f"{CONVERGENCE}.layout.shapes[0].x0 == {step + move}")
    pick(page, "speed", "20")
    page.click("#play")
    expect(page.locator("#play")).to_have_text("Pause")
    page.clock.set_fixed_time(2010)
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
    expect(entry(page, "Local methods")).to_have_css("text-transform", "uppercase")
    summary = entry(page, "nelder-mead").evaluate("label => getComputedStyle(label, '::after').content")
    assert "A simplex" in summary
    page.keyboard.press("Escape")
    choose(page, "methods", *FIRST_METHODS[1:])
    page.get_by_text("Options of bfgs").click()
    sigma = page.locator(".option", has_text="sigma").locator("input")
    sigma.fill("2")
    sigma.press("Enter")
    expect(page.locator("#methods-error")).to_contain_text("sigma must satisfy")
    sigma.fill("1/10")
    page.fill("#tol", "10^-3")
    enter(page, "x", "1/2")
    expected = minimize(F, [0.5, FIRST_START[1]], tol=1e-3, sigma=0.1, check=False)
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


def test_the_first_click_finds_the_global_minimum_and_a_local_one(open_page):
    page = open_page()
    page.click("#run")
    endings = [row[-1] for row in rows(page, len(FIRST_METHODS))]
    assert set(endings) == {"global minimum", "local minimum"}


def test_run_stays_in_view_and_both_pictures_are_large(open_page):
    page = open_page("?style=both&run=bfgs,0.5,0,,200&with=sigma=0.1&run=rprop,0.5,0,,200&with=first_step=0.2")
    rows(page, 2)
    expect(page.locator("#options details[open]")).to_have_count(2)
    expect(page.locator("#run")).to_be_in_viewport(ratio=1)
    page.wait_for_function("document.querySelector('#plot .nsewdrag').getBoundingClientRect().width >= 380")
    assert min(page.locator("#beside").bounding_box()[side] for side in ("width", "height")) >= 420


def test_enter_runs_after_a_click_on_the_picture_and_an_empty_limit_is_the_methods_own(open_page):
    page = open_page("?run=gklsgui-DFP,0.5,0,,7")
    rows(page, 1)
    page.click("#whole")
    page.fill("#maxiter", "")
    page.locator("#plot .nsewdrag").click(position={"x": 100, "y": 100}, delay=100)
    expect(page.locator("#x")).not_to_have_value("0.5")
    page.keyboard.press("Enter")
    rows(page, 2)
    expect(page.locator(".settings").last).to_contain_text(f"own tol, limit {METHODS['gklsgui-DFP'].maxiter}")


def test_an_address_opens_at_the_last_step(open_page):
    page = open_page("?run=nelder-mead,0.5,0,,9")
    expect(page.locator(STEP)).to_have_value("9")
    enter(page, "step input[type=number]", "2")
    drawn(page, "data.find(t => t.meta == 'path')?.x.length == 3")
    page.reload()
    expect(page.locator(STEP)).to_have_value("9")


def test_the_search_box_finds_a_method_by_its_name_or_its_summary(open_page):
    page = open_page()
    page.click("#methods")
    search(page, "Strongin", finds=["ags"])
    entry(page, "ags").click()
    search(page, "dogleg", finds=["trust-dogleg", "gklsgui-TrustRegionDogleg"])
    entry(page, "trust-dogleg").click()
    page.keyboard.press("Escape")
    page.click("#run")
    assert [row[0] for row in rows(page, len(FIRST_METHODS) + 2)][-2:] == ["ags", "trust-dogleg"]


def test_no_entry_is_ever_blank_as_one_search_follows_another(open_page):
    page = open_page()
    # An entry that is drawn late stays blank only now and then, so the test watches for a blank at any moment.
    page.evaluate("""() => {
        window.sawBlank = false;
        const entries = () => [...document.querySelectorAll('[role=dialog] [role=option]')];
        const look = () => { window.sawBlank ||= entries().some(entry => !entry.textContent); };
        new MutationObserver(look).observe(document.body, {childList: true, subtree: true});
    }""")
    page.click("#methods")
    for words in ("dogleg", "simplex", "rprop", "birect", "newton"):
        matching = [name for name, method in METHODS.items() if words in f"{name} {method.summary}".lower()]
        search(page, words, finds=matching)
    assert page.evaluate("window.sawBlank") is False


def test_select_all_runs_the_methods_that_were_found_and_not_their_heading(open_page):
    page = open_page()
    page.click("#methods")
    search(page, "global", finds=["adc", "ags"])
    page.get_by_text("Select All", exact=True).click()
    page.keyboard.press("Escape")
    page.click("#run")
    assert [row[0] for row in rows(page, len(FIRST_METHODS) + 2)] == [*FIRST_METHODS, "adc", "ags"]
