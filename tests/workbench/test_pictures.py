"""The pictures say what they show, and the page can be worked by hand on a small screen."""

import re

import pytest
from page_actions import PLOT, drawn, enter, rows
from playwright.sync_api import expect
from support import CLASS_38

from gkls2py import GKLS

pytestmark = pytest.mark.extended
CONVERGENCE = "document.querySelector('#convergence .js-plotly-plot')"
TWO_RUNS = "?run=bfgs,0.5,0,,200&run=nelder-mead,0.5,0,,200"


def centre(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def test_curves_are_named_and_keep_their_colour_and_their_zoom(open_page):
    page = open_page(TWO_RUNS)
    expect(page.locator("#convergence .legendtext")).to_have_text(["bfgs", "nelder-mead"])
    page.mouse.move(*centre(page.locator("#convergence .cartesianlayer .points .point").nth(1)))
    expect(page.locator("#convergence .hovertext")).to_contain_text("bfgs")

    x, y = centre(page.locator("#convergence .nsewdrag"))
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + 60, y + 40, steps=5)
    page.mouse.up()
    page.wait_for_function(f"!{CONVERGENCE}._fullLayout.xaxis.autorange")
    zoom = page.evaluate(f"{CONVERGENCE}._fullLayout.xaxis.range")
    enter(page, "step input[type=number]", "3")
    page.wait_for_function(f"{CONVERGENCE}.layout.shapes[0].x0 == 3")
    assert page.evaluate(f"{CONVERGENCE}._fullLayout.xaxis.range") == zoom

    colour = page.evaluate(f"{CONVERGENCE}.data[2].line.color")
    page.locator(".remove").first.click()
    rows(page, 1)
    page.wait_for_url(re.compile("colour"))
    page.reload()
    page.wait_for_function(f"{CONVERGENCE}?.data?.length == 2 && {CONVERGENCE}.data[0].line.color == '{colour}'")


def test_the_minima_are_listed_and_shown_on_hover(open_page):
    page = open_page("?run=gklsgui-SteepestDescent,-0.9,0.9,,1")
    expect(page.locator(".nearest")).to_contain_text(re.compile(r"distance \S+, f − f\* \d"))
    page.get_by_text("Known minima").click()
    expect(page.locator("#minima-list tbody tr")).to_have_count(5)
    lowest = page.locator("#minima-list tbody tr").first.inner_text().split()
    assert lowest == ["-1", *(f"{x:.6g}" for x in GKLS(*CLASS_38).x_min), "global"]
    page.mouse.move(*centre(page.locator("#plot .cartesianlayer .point[style*='240, 228, 66']")))
    expect(page.locator("#plot .hovertext")).to_contain_text(re.compile("global minimizer.*f = .1"))


def test_samples_lie_beneath_and_a_method_without_a_start_is_added_once(open_page):
    page = open_page("?run=bfgs,0.5,0,,200&run=jones-direct,0.5,0,1e-12,400")
    rows(page, 2)
    drawn(page, "data.some(t => t.meta == 'samples' && t.type == 'scattergl')")
    traces = page.evaluate(f"{PLOT}.data.map(t => [t.meta ?? t.name, t.type])")
    last_samples = max(place for place, (name, _) in enumerate(traces) if name == "samples")
    on_top = [
        (place, kind) for place, (name, kind) in enumerate(traces) if name in ("path", "current", "global minimizer")
    ]
    assert len(on_top) == 4
    assert all(place > last_samples and kind == "scattergl" for place, kind in on_top)

    page = open_page("?run=jones-direct,0.5,0,,5&run=differential-evolution,0.5,0,,5&run=basinhopping,0.5,0,,5")
    rows(page, 3)
    enter(page, "x", "0.25")
    assert [row[0] for row in rows(page, 4)][2:] == ["basinhopping #1", "basinhopping #2"]
    assert ["from" in text for text in page.locator(".settings").all_inner_texts()] == [False, False, True, True]


def test_hands_on_a_small_screen(open_page):
    page = open_page(TWO_RUNS, size=(1280, 720))
    rows(page, 2)
    expect(page.locator("#step input[type=number]")).to_be_in_viewport(ratio=1)
    page.click("#methods")
    expect(page.get_by_role("searchbox")).to_be_in_viewport(ratio=1)
    page.keyboard.press("Escape")

    page.clock.set_fixed_time(1000)  # The player follows the clock, so it now plays for ever.
    slider = page.locator("#step [role=slider]")
    for interrupt in (slider.click, lambda: slider.press("ArrowRight"), lambda: page.keyboard.press("ArrowLeft")):
        page.click("#play")
        expect(page.locator("#play")).to_have_text("Pause")
        interrupt()
        expect(page.locator("#play")).to_have_text("Play")

    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.get_by_text("Take it away").press("Enter")
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    expect(page.locator("button.copy").first).to_have_text("Copied")
    assert page.evaluate("navigator.clipboard.readText()").startswith("import gkls2py")
