// What has to follow the mouse at once: the paths up to a step, the start, and the camera.
(() => {
  let camera = { eye: { x: 0.85, y: -1.55, z: 1.35 }, center: { x: 0, y: 0, z: -0.22 } };
  let solid = false;
  let hovered = null;
  let pressedAt = null;

  const number = (text) => parseFloat(String(text).replace(",", "."));
  const lastIndex = (path, step) => Math.min(step, path.x.length - 1);

  function setStart(point) {
    for (const axis of ["x", "y"]) {
      const size = Math.abs(point[axis]);
      const rounded = size > 1e-9 && size < 0.001 ? point[axis].toPrecision(3) : point[axis].toFixed(3);
      window.dash_clientside.set_props(axis, { value: String(Number(rounded)) });
    }
  }

  function pathTraces(path, step) {
    const end = lastIndex(path, step) + 1;
    const trace = (from, look) => ({
      type: solid ? "scatter3d" : "scatter",
      x: path.x.slice(from, end),
      y: path.y.slice(from, end),
      ...(solid && { z: path.z.slice(from, end) }),
      showlegend: false,
      hoverinfo: "skip",
      ...look,
    });
    const color = path.colour;
    const halo = trace(0, { mode: "lines", line: { color: "rgba(255,255,255,0.75)", width: 4.5 } });
    return [
      ...(solid ? [] : [halo]),
      trace(0, {
        mode: end < 300 ? "lines+markers" : "lines",
        line: { color, width: solid ? 6 : 2.2 },
        marker: { color, size: solid ? 2.5 : 5.5 },
      }),
      trace(end - 1, { mode: "markers", marker: { color, size: solid ? 5 : 10, line: { color: "white", width: 1.5 } } }),
    ];
  }

  function startTrace(scene, x, y) {
    const look = { color: "#22303c", symbol: "x", size: 11 };
    const start = { x: [number(x)], y: [number(y)], name: "start", mode: "markers", marker: look, hoverinfo: "skip" };
    if (!scene.solid) return { ...start, type: "scatter" };
    // The start's height is not known here, so it is a pin through the whole picture.
    const pin = { x: [number(x), number(x)], y: [number(y), number(y)], z: scene.layout.scene.zaxis.range };
    return { ...start, ...pin, type: "scatter3d", mode: "lines", line: { color: "#22303c", width: 2, dash: "dot" } };
  }

  // In three dimensions Plotly calls the start of a drag a click too, so there a click is a press that did not move.
  document.addEventListener("pointerdown", (event) => (pressedAt = [event.clientX, event.clientY]), true);
  document.addEventListener("pointerup", (event) => {
    const still = pressedAt && Math.hypot(event.clientX - pressedAt[0], event.clientY - pressedAt[1]) < 4;
    if (solid && still && hovered && event.target.matches("#plot canvas")) setStart(hovered);
  }, true);

  window.dash_clientside = {
    ...window.dash_clientside,
    workbench: {
      figure(scene, paths, step, x, y) {
        if (!scene) return [{ data: [], layout: { xaxis: { visible: false }, yaxis: { visible: false } } }];
        solid = scene.solid;
        const drawn = scene.withPaths ? (paths || []).flatMap((path) => pathTraces(path, step)) : [];
        const layout = structuredClone(scene.layout);
        if (scene.solid) layout.scene.camera = structuredClone(camera);
        const [surface, ...marks] = scene.data;
        return [{ data: [surface, ...marks.slice(0, -1), ...drawn, ...marks.slice(-1), startTrace(scene, x, y)], layout }];
      },

      stepNote(paths, step) {
        const notes = (paths || [])
          .filter((path) => path.operations)
          .map((path) => `${path.name}: ${path.operations[lastIndex(path, step)]}`);
        return [notes.join("  ·  "), !(paths || []).length];
      },

      watchPlot(click, hover, relayout) {
        const changed = window.dash_clientside.callback_context.triggered.map((input) => input.prop_id);
        hovered = hover && hover.points[0];
        if (changed.includes("plot.relayoutData") && relayout && relayout["scene.camera"]) camera = relayout["scene.camera"];
        if (changed.includes("plot.clickData") && click && !solid) {
          setStart(click.points[0]);
          window.dash_clientside.set_props("plot", { clickData: null }); // or a second click on the same spot is ignored
        }
        return [window.dash_clientside.no_update];
      },

      sliderValues: (distance, share) => [distance.toFixed(2), String(Number(((share * distance) / 2).toFixed(4)))],
    },
  };
})();
