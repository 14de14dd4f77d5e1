// A place's adopted spectrum. `sa` gives it at any period.
function spectrumChart(sa) {
  const periods = Array.from({ length: 301 }, (_, k) => k / 100);
  const highest = Math.max(...periods.map(sa));
  const step = [0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5].find((each) => highest / each <= 5) || 10;
  const levels = Math.floor(highest / step) + 1;
  const x = (t) => 46 + 95 * t;
  const y = (g) => 150 - (142 * g) / (levels * step);
  const chart = element("svg", { viewBox: "0 0 340 182", role: "img", "aria-label": words.spectrum });
  const rule = (d) => element("path", { d, stroke: "#ddd" });
  const text = (content, attributes) => element("text", { "text-anchor": "middle", ...attributes }, content);
  for (let k = 0; k <= levels; k++)
    chart.append(rule(`M46 ${y(k * step)}H331`), text(number(k * step, 2), { x: 42, y: y(k * step) + 4, "text-anchor": "end" }));
  for (let t = 0; t <= 3; t += 0.5) chart.append(rule(`M${x(t)} 8V150`), text(number(t, 1), { x: x(t), y: 164 }));
  chart.append(text(words.period, { x: 188, y: 178 }), text(words.sa, { transform: "translate(10 80)rotate(-90)" }));
  const curve = periods.map((t) => `${x(t).toFixed(1)} ${y(sa(t)).toFixed(1)}`);
  chart.append(element("path", { "data-spectrum": "adopted", d: `M${curve.join("L")}`, fill: "none", stroke: "#0072b2", "stroke-width": 2.2 }));
  return element("figure", {}, element("b", {}, words.spectrum), chart);
}

function spectrumTable(sa) {
  const row = (cell, texts) => element("tr", {}, ...texts.map((text) => element(cell, {}, text)));
  const rows = design.periods.map((t) => row("td", [number(t, 2), number(sa(t), 3)]));
  return element("table", {}, row("th", [words.period, words.sa]), ...rows);
}
