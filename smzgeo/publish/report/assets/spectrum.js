// A place's design spectra, by the formulas of seismic/spectra.py.
const TABLE_PERIODS = [0, 0.1, 0.2, 0.3, 0.5, 0.8, 1, 1.5, 2, 3];

function byFa(value) {
  const [plateau, atOneSecond] = [value("sa_short"), value("sa_1s")];
  return (t) => Math.min(plateau * (0.4 + (3 * t * plateau) / atOneSecond), plateau, (atOneSecond / t) * Math.min(1, data.longPeriod / t));
}

function byIntensity(value) {
  const corner = value("rigidity") >= data.softRigidity ? 0.4 : 0.8;
  return (t) => value("pga_sp14") * Math.min(1 + 15 * t, Math.max(2.5 * Math.sqrt(corner / Math.max(t, corner)), 0.8));
}

// The adopted one first. `value` gives the place's value on any map.
function spectraOf(value) {
  return data.accelerations
    .map(({ name, route }, rank) => ({
      name,
      label: phrase(rank ? "other" : "adopted", { route }),
      sa: name === "pga" ? byFa(value) : byIntensity(value),
      look: rank ? { stroke: "#d55e00", "stroke-dasharray": "5 3", "stroke-width": 1.4 } : { stroke: "#0072b2", "stroke-width": 2.2 },
    }))
    .filter(({ sa }) => Number.isFinite(sa(1)));
}

function spectrumChart(spectra) {
  const periods = Array.from({ length: 301 }, (_, k) => k / 100);
  const highest = Math.max(...spectra.flatMap(({ sa }) => periods.map(sa)));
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
  for (const { name, sa, look } of [...spectra].reverse()) {
    const curve = periods.map((t) => `${x(t).toFixed(1)} ${y(sa(t)).toFixed(1)}`);
    chart.append(element("path", { "data-spectrum": name, d: `M${curve.join("L")}`, fill: "none", ...look }));
  }
  const key = ({ label, look }) =>
    element("span", {}, element("svg", { viewBox: "0 0 20 12" }, element("path", { d: "M0 6H20", ...look })), label);
  return element("figure", {}, element("b", {}, words.spectrum), chart, element("figcaption", {}, ...spectra.map(key)));
}

function spectrumTable(spectra) {
  const row = (cell, texts) => element("tr", {}, ...texts.map((text) => element(cell, {}, text)));
  const rows = TABLE_PERIODS.map((t) => row("td", [number(t, 1), ...spectra.map(({ sa }) => number(sa(t), 3))]));
  return element("table", {}, row("th", [words.period, ...spectra.map(({ label }) => `${label}, g`)]), ...rows);
}
