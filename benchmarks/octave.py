"""The .m files inside Octave, with 10 minima."""

from pathlib import Path

from benchmarks.timing import show
from gkls2py.octave.session import call


def main():
    t = call("time_calls", file=Path(__file__).with_name("m") / "time_calls.m", timeout=600)
    calls = {"gkls2matlab2, one point": ("point2", 15), "gkls2matlab, one point": ("point", 15)}
    calls |= {"one point, alternating two functions": ("alternating", None), "a new function": ("new", 2000)}
    for what, (name, most) in calls.items():
        show(f"{what}, in empty calls", t[name] / t.empty, most=most, detail=f"{t[name] * 1e6:.0f} µs")
    show(
        "200 × 200 mesh against one-point calls", t.point2 * 40_000 / t.mesh, least=100, detail=f"{t.mesh * 1e3:.1f} ms"
    )
    show("that mesh, in (x-a).^2 + (y-b).^2", t.mesh / t.squares, most=40)
