// The report's map. Names from the data only ever reach the page as text nodes.
(async () => {
  "use strict";
  const byId = (id) => document.getElementById(id);
  const { grid, layers, bands, boreholes, words, longPeriod } = JSON.parse(byId("data").textContent);
  const count = grid.rows * grid.columns;
  const pitch = grid.cell * grid.stride;
  // Each held cell is drawn as a square centred on it.
  const left = grid.left + (grid.cell - pitch) / 2;
  const top = grid.top - (grid.cell - pitch) / 2;

  const number = (value, digits) =>
    Number.isNaN(value) ? "—" : (+value.toFixed(digits) + 0).toFixed(digits).replace(".", words.decimal).replace("-", "−");
  const phrase = (key, ...values) => words[key].replace(/\{(\d)\}/g, (_, index) => values[index]);
  const length = (m) =>
    `${String(+(m >= 1000 ? m / 1000 : m).toPrecision(2)).replace(".", words.decimal)}\u00a0${m >= 1000 ? words.km : words.m}`;
  const rgb = (colour) => [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));

  function element(name, attributes, ...children) {
    const drawn = ["svg", "path", "text"].includes(name);
    const made = document.createElementNS(`http://www.w3.org/${drawn ? "2000/svg" : "1999/xhtml"}`, name);
    for (const [key, value] of Object.entries(attributes)) made.setAttribute(key, value);
    made.append(...children);
    return made;
  }

  async function unpack(layer) {
    const packed = Uint8Array.from(atob(layer.data), (character) => character.charCodeAt(0));
    const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate"));
    const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
    const codes = new Uint16Array(count);
    for (let i = 0; i < count; i++) codes[i] = (i ? codes[i - 1] : 0) + bytes[i] + (bytes[count + i] << 8);
    for (let i = grid.columns; i < count; i++) codes[i] += codes[i - grid.columns];
    layer.at = (i) => (codes[i] ? layer.least + (codes[i] - 1) * layer.step : NaN);
  }
  await Promise.all(Object.values(layers).map(unpack));

  const canvas = byId("map");
  const picture = element("canvas", { width: grid.columns, height: grid.rows });
  const mask = element("canvas", { width: grid.columns, height: grid.rows });
  const view = { x: 0, y: 0, zoom: 1, scale: 1, width: 1, height: 1 };
  let chosen = null;

  function paint(target, colourOf) {
    const image = new ImageData(grid.columns, grid.rows);
    for (let i = 0; i < count; i++) {
      const colour = colourOf(i);
      if (colour) image.data.set([...colour, 255], 4 * i);
    }
    target.getContext("2d").putImageData(image, 0, 0);
  }

  function showLayer() {
    const name = byId("layer").value;
    const layer = layers[name === "zones" ? "intensity" : name];
    const stops = layer.stops.map(([value, colour]) => [value, rgb(colour)]);
    const zones = bands.map(([least, , , colour]) => [least, rgb(colour)]);
    paint(picture, (i) => {
      const value = layer.at(i);
      if (Number.isNaN(value)) return null;
      if (name === "zones") return (zones.find(([least]) => value >= least) || zones.at(-1))[1];
      let upper = 1;
      while (upper < stops.length - 1 && stops[upper][0] < value) upper++;
      const [[a, from], [b, to]] = [stops[upper - 1], stops[upper]];
      const share = Math.max(0, Math.min(1, (value - a) / (b - a)));
      return from.map((channel, k) => channel + share * (to[k] - channel));
    });
    const swatch = ([, , label, colour]) => element("span", {}, element("i", { style: `background:${colour}` }), label);
    const gradient = `background:linear-gradient(to right,${layer.stops.map((stop) => stop[1])})`;
    const ticks = layer.stops.map(([value]) => element("span", {}, number(value, layer.digits)));
    byId("legend").replaceChildren(
      ...(name === "zones"
        ? [...bands].reverse().map(swatch)
        : [element("div", { class: "ramp", style: gradient }), element("div", { class: "ticks" }, ...ticks)]),
    );
    draw();
  }

  const onScreen = (x, y) => [view.width / 2 + (x - view.x) * view.scale, view.height / 2 - (y - view.y) * view.scale];

  function surface(target) {
    const ratio = window.devicePixelRatio || 1;
    [target.width, target.height] = [view.width * ratio, view.height * ratio];
    const pen = target.getContext("2d");
    pen.scale(ratio, ratio);
    pen.imageSmoothingEnabled = pitch * view.scale < 1;
    return pen;
  }

  function label(pen, text, x, y) {
    pen.strokeText(text, x, y);
    pen.fillText(text, x, y);
  }

  function draw() {
    if (!canvas.clientWidth) return;
    view.width = canvas.clientWidth;
    view.height = Math.round(view.width * Math.max(0.55, Math.min(grid.rows / grid.columns, view.width < 500 ? 1.3 : 0.9)));
    canvas.style.height = `${view.height + 2}px`;
    view.scale = (0.97 * view.zoom * Math.min(view.width / grid.columns, view.height / grid.rows)) / pitch;
    canvas.style.touchAction = view.zoom > 1 ? "none" : "auto"; // a finger scrolls the page until the map is zoomed
    Object.assign(canvas.dataset, { x: view.x, y: view.y, scale: view.scale });
    const frame = [...onScreen(left, top), grid.columns * pitch * view.scale, grid.rows * pitch * view.scale];
    const pen = surface(canvas);
    pen.drawImage(picture, ...frame);

    const hatching = element("canvas", {});
    const hatch = surface(hatching);
    // Dark and pale lines side by side show on any zone's colour.
    for (const [colour, start] of [["#33333370", 0], ["#ffffff80", 1.5]]) {
      hatch.strokeStyle = colour;
      hatch.beginPath();
      for (let x = start; x < view.width + view.height; x += 9) {
        hatch.moveTo(x, 0);
        hatch.lineTo(x - view.height, view.height);
      }
      hatch.stroke();
    }
    hatch.globalCompositeOperation = "destination-in";
    hatch.drawImage(mask, ...frame);
    pen.drawImage(hatching, 0, 0, view.width, view.height);

    const visible = boreholes
      .map(([name, x, y]) => [name, ...onScreen(x, y)])
      .filter(([, x, y]) => x > 0 && y > 0 && x < view.width && y < view.height);
    Object.assign(pen, { fillStyle: "#111", strokeStyle: "#fff", font: "12px sans-serif", lineJoin: "round" });
    for (const [, x, y] of visible) {
      pen.beginPath();
      pen.arc(x, y, visible.length > 1000 ? 0.6 : view.width < 500 ? 2.2 : 3, 0, 7);
      pen.fill();
      if (visible.length <= 1000) pen.stroke();
    }
    pen.lineWidth = 3;
    if (visible.length <= 40) for (const [name, x, y] of visible) label(pen, name, x + 5, y - 5);

    const rough = 110 / view.scale;
    const power = 10 ** Math.floor(Math.log10(rough));
    const bar = [5, 2, 1].find((step) => step * power <= rough) * power;
    pen.strokeRect(12, view.height - 14, bar * view.scale, 3);
    pen.fillRect(12, view.height - 14, bar * view.scale, 3);
    label(pen, length(bar), 12, view.height - 20);
    label(pen, `↑ ${words.north}`, view.width - 32, 20);
    for (const [colour, width] of chosen ? [["#fff", 5], ["#000", 2]] : []) {
      Object.assign(pen, { strokeStyle: colour, lineWidth: width });
      pen.beginPath();
      pen.arc(...onScreen(...chosen), 8, 0, 7);
      pen.stroke();
    }
  }

  function spectrum(plateau, atOneSecond) {
    const sa = (t) =>
      Math.min(plateau * (0.4 + (3 * t * plateau) / atOneSecond), plateau, (atOneSecond / t) * Math.min(1, longPeriod / t));
    const step = [0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5].find((each) => plateau / each <= 5) || 10;
    const levels = Math.floor(plateau / step) + 1;
    const x = (t) => 38 + 98 * t;
    const y = (g) => 130 - (122 * g) / (levels * step);
    const chart = element("svg", { viewBox: "0 0 340 150", role: "img", "aria-label": words.spectrum });
    const rule = (d) => element("path", { d, stroke: "#ddd" });
    for (let k = 0; k <= levels; k++)
      chart.append(rule(`M38 ${y(k * step)}H332`), element("text", { x: 33, y: y(k * step) + 4, "text-anchor": "end" }, number(k * step, 2)));
    for (let t = 0; t <= 3; t += 0.5)
      chart.append(rule(`M${x(t)} 8V130`), element("text", { x: x(t), y: 145, "text-anchor": "middle" }, number(t, 1)));
    const curve = Array.from({ length: 301 }, (_, k) => `${x(k / 100).toFixed(1)} ${y(sa(k / 100 || 1e-9)).toFixed(1)}`);
    chart.append(element("path", { id: "spectrum", d: `M${curve.join("L")}`, fill: "none", stroke: "#0072b2", "stroke-width": 2 }));
    return chart;
  }

  function describe(x, y) {
    const [column, row] = [Math.floor((x - left) / pitch), Math.floor((top - y) / pitch)];
    const inside = column >= 0 && row >= 0 && column < grid.columns && row < grid.rows;
    const value = (name) => layers[name].at(row * grid.columns + column);
    const line = (text, kind = "") => element("p", { class: kind }, text);
    const place = byId("place");
    chosen = [x, y];
    if (!inside || Number.isNaN(value("intensity"))) return place.replaceChildren(line(words.none));
    const centre = [left + (column + 0.5) * pitch, top - (row + 0.5) * pitch];
    Object.assign(place.dataset, { x: centre[0], y: centre[1] });
    const [intensity, margin] = [value("intensity"), 1.645 * value("delta_i_std")];
    const away = (borehole) => Math.hypot(borehole[1] - x, borehole[2] - y);
    const nearest = boreholes.reduce((a, b) => (away(b) < away(a) ? b : a));
    const listed = ["osr_intensity", ...Object.keys(layers).filter((name) => layers[name].stops)];
    const entry = (name) =>
      element("tr", {}, element("td", {}, layers[name].title), element("td", { "data-map": name }, number(value(name), layers[name].digits)));
    const interval = margin > 0 ? phrase("interval", number(intensity - margin, 1), number(intensity + margin, 1)) : "";
    // The cell shown stands in for others, which may be in the next zone.
    const beside = [[1, 0], [0, 1], [1, 1]]
      .map(([across, down]) => [column + across * Math.sign(x - centre[0]), row + down * Math.sign(centre[1] - y)])
      .filter(([c, r]) => c >= 0 && r >= 0 && c < grid.columns && r < grid.rows)
      .map(([c, r]) => layers.osr_intensity.at(r * grid.columns + c));
    const atEdge = grid.stride > 1 && beside.some((other) => Math.abs(other - value("osr_intensity")) > 0.15);
    place.replaceChildren(
      line(`${number(intensity, 2)} ${words.points}`, "lead"),
      line(`${phrase("whole", Math.floor(intensity + 0.5))} ${interval}`),
      line(value("unsupported") > 0.5 ? words.unsupported : "", "caution"),
      line(atEdge ? words.edge : "", "caution"),
      line(phrase("nearest", nearest[0], length(away(nearest)), number(nearest[3] || NaN, 2))),
      element("p", {}, element("b", {}, words.spectrum)),
      spectrum(value("sa_short"), value("sa_1s")),
      element("table", {}, ...listed.map(entry)),
      line(`${phrase("cell", ...centre.map((each) => number(each, 1)))} ${grid.stride > 1 ? phrase("sampled", length(pitch)) : ""}`, "note"),
    );
  }

  function zoom(factor) {
    view.zoom = Math.max(1, Math.min(64, view.zoom * factor));
    if (view.zoom === 1) [view.x, view.y] = [left + (grid.columns * pitch) / 2, top - (grid.rows * pitch) / 2];
    else if (factor > 1 && chosen?.every(Number.isFinite)) [view.x, view.y] = chosen;
    draw();
  }

  let press = null;
  canvas.onpointerdown = (event) => (press = { from: event, x: view.x, y: view.y, moved: false });
  canvas.onpointermove = (event) => {
    if (!press || !event.buttons) return;
    const [dx, dy] = [event.clientX - press.from.clientX, event.clientY - press.from.clientY];
    press.moved ||= Math.hypot(dx, dy) > 5;
    if (press.moved && view.zoom > 1) {
      [view.x, view.y] = [press.x - dx / view.scale, press.y + dy / view.scale];
      draw();
    }
  };
  canvas.onpointerup = (event) => {
    if (press && !press.moved) {
      describe(view.x + (event.offsetX - view.width / 2) / view.scale, view.y - (event.offsetY - view.height / 2) / view.scale);
      draw();
    }
    press = null;
  };
  byId("search").onsubmit = (event) => {
    event.preventDefault();
    describe(...["east", "north"].map((id) => parseFloat(byId(id).value.replace(/\s/g, "").replace(",", "."))));
    if (view.zoom > 1 && chosen.every(Number.isFinite)) [view.x, view.y] = chosen;
    draw();
  };
  byId("zoom-in").onclick = () => zoom(2);
  byId("zoom-out").onclick = () => zoom(0.5);
  byId("zoom-all").onclick = () => zoom(0);
  byId("layer").onchange = showLayer;
  window.onresize = draw;

  byId("layer").append(element("option", { value: "zones" }, words.zones));
  for (const [name, layer] of Object.entries(layers)) if (layer.stops) byId("layer").append(element("option", { value: name }, layer.title));
  paint(mask, (i) => layers.unsupported.at(i) > 0.5 && !Number.isNaN(layers.intensity.at(i)) && [0, 0, 0]);
  byId("still").hidden = true;
  byId("explorer").hidden = false;
  zoom(0);
  showLayer();
})();
