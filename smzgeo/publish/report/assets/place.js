// What is said of a chosen place or parcel, beside the map and in its extract.
const line = (text, kind = "") => text && element("p", { class: kind }, text);
const PAGE_HEIGHT = 960; // pixels within the margins of Letter, which is shorter than A4; its buttons are the slack
const hasIntensity = "intensity" in layers;

// A function from a map's name to its value at a place, or over a parcel.
function valuesOf({ place, parcel }) {
  if (parcel !== undefined) return (name) => parcels.values[name]?.(parcel) ?? NaN;
  const index = cellAt(place)?.index;
  return (name) => layers[name]?.at(index) ?? NaN;
}

// The same for design: on a single site, no better than at its worst borehole.
function forDesign(value) {
  const worse = (name) => (name === "rigidity" ? Math.min : Math.max)(value(name), data.site.worst[name]);
  return data.site ? worse : value;
}

// A thinned map's cell stands in for others, which may be in the next zone.
function isAtAnEdge(place, intensity) {
  if (grid.stride === 1) return false;
  const zone = data.zones.find(({ rings }) => rings.holds(place));
  const { column, row, centre, index } = cellAt(place);
  const beside = [[1, 0], [0, 1], [1, 1]]
    .map(([across, down]) => [column + across * Math.sign(place[0] - centre[0]), row + down * Math.sign(place[1] - centre[1])])
    .filter(([c, r]) => c >= 0 && r >= 0 && c < grid.columns && r < grid.rows);
  const steps = ([c, r]) => Math.abs(layers.intensity.at(r * grid.columns + c) - layers.intensity.at(index)) > 0.15;
  return zone?.points !== wholePoints(intensity) || beside.some(steps);
}

function nearestBorehole([x, y], intensity) {
  let [nearest, away] = [0, Infinity];
  for (let i = 0; i < boreholes.x.length; i++) {
    const apart = Math.hypot(boreholes.x[i] - x, boreholes.y[i] - y);
    if (apart < away && !Number.isNaN(boreholes.value(i))) [nearest, away] = [i, apart];
  }
  if (away === Infinity) return [];
  const value = boreholes.value(nearest);
  const said = phrase("nearest", { name: boreholes.names[nearest], distance: distance(away), value: mapNumber(data.main, value) });
  return [line(said), wholePoints(value) > wholePoints(intensity) && line(words.higherBorehole, "caution")];
}

function intensityLines(chosen, value) {
  const [intensity, spread] = [value("intensity"), 1.645 * value("delta_i_std")];
  const design = forDesign(value);
  const accelerations = data.accelerations.map(({ name, route }, rank) =>
    phrase(rank ? "crossCheck" : "acceleration", { route, value: `${number(design(name), 3)}\u00a0g` }));
  const lines = [
    line(phrase("whole", { points: wholePoints(design("intensity")) }), "lead"),
    element("p", {}, element("b", {}, accelerations[0]), " ", accelerations[1]),
    line(data.site?.rating),
  ];
  if (chosen.parcel === undefined) {
    const interval = spread > 0 ? phrase("interval", { low: number(intensity - spread, 1), high: number(intensity + spread, 1) }) : "";
    lines.push(line(`${phrase("exact", { intensity: intensityNumber(intensity) })} ${interval}`));
    if (isAtAnEdge(chosen.place, intensity)) lines.push(line(words.edge, "caution"));
  } else {
    lines.push(line(phrase("parcelRange", { greatest: intensityNumber(intensity), mean: intensityNumber(value("intensity_mean")) })));
    const covered = value("covered");
    const share = `${covered < 0.01 ? "< 1" : Math.floor(100 * covered)}\u00a0%`;
    if (covered < 0.995) lines.push(line(phrase("parcelPart", { share }), "caution"));
  }
  return lines;
}

function findingLines(chosen, value) {
  const isDoubtful = value("doubtful") > 0.001 || doubtful.holds(chosen.place);
  const lead = `${layers[data.main].title}: ${mapNumber(data.main, value(data.main))}`;
  return [
    ...(hasIntensity ? intensityLines(chosen, value) : [line(lead, "lead"), line(layers[data.main].note, "caution")]),
    isDoubtful && line(words.doubtful, "caution"),
    chosen.parcel === undefined && grid.stride > 1 && line(phrase("sampled", { distance: distance(pitch) }), "note"),
    ...nearestBorehole(chosen.place, forDesign(value)("intensity")),
  ];
}

function valuesTable(chosen, value) {
  const names = Object.keys(layers).filter((name) => chosen.parcel === undefined || name in parcels.values);
  const row = (name) =>
    element("tr", {}, element("td", { class: "text" }, layers[name].title), element("td", { "data-map": name }, mapNumber(name, value(name))));
  const notes = names.filter((name) => layers[name].note && name !== data.main).map((name) => line(`${layers[name].title}. ${layers[name].note}`, "note"));
  return [element("b", {}, chosen.parcel === undefined ? words.placeValues : words.parcelValues), element("table", {}, ...names.map(row)), ...notes];
}

function parcelLines(parcel) {
  const field = (name, k) => parcels.labels[k][parcel] && element("p", {}, `${name}: `, element("b", {}, parcels.labels[k][parcel].slice(0, 200)));
  return parcel === undefined ? [] : parcels.fields.map(field);
}

function spectrumParts(value) {
  const spectra = spectraOf(forDesign(value));
  if (!spectra.length) return [];
  return [element("div", {}, spectrumChart(spectra), Number.isNaN(value("rigidity")) && line(words.softShape, "note")), spectrumTable(spectra)];
}

const fill = (id, parts) => byId(id).replaceChildren(...parts.filter(Boolean));

function button(text, onclick) {
  return Object.assign(element("button", { type: "button" }, text), { onclick });
}

// A view of this size that holds the parcel, or the place, with its surroundings.
function viewRound({ place, parcel }, width, height) {
  const boxes = parcel === undefined ? [] : ringsOf(parcel).map((ring) => parcels.rings.boxes.subarray(4 * ring, 4 * ring + 4));
  const reach = (k) => Math.max(0, ...boxes.flatMap((box) => [Math.abs(box[k] - place[k]), Math.abs(box[k + 2] - place[k])]));
  const least = Math.min(boxes.length ? 120 : Math.max(250, 20 * pitch), Math.max(mapWidth, mapHeight) / 2);
  const scale = Math.min(width / Math.max(2.5 * reach(0), least), height / Math.max(2.5 * reach(1), least)) / 2;
  return { x: place[0], y: place[1], scale, width, height };
}

function showExtract(chosen) {
  const value = valuesOf(chosen);
  const where = coordinateLines(chosen.place).map((text) => line(text, "note"));
  const parcel = chosen.parcel ?? parcelAt(chosen.place);
  const within = chosen.parcel === undefined && parcel !== undefined && line(phrase("inParcel", { name: parcelName(parcel).slice(0, 200) }));
  fill("extract-finding", [element("div", { class: "where" }, ...parcelLines(chosen.parcel), within, ...where), ...findingLines(chosen, value)]);
  fill("extract-values", valuesTable(chosen, value));
  fill("extract-spectrum", spectrumParts(value));
  fill("extract-legend", legendOf(data.main).slice(0, 2));
  drawMap(byId("extract-map"), viewRound(chosen, 400, 290), data.main, chosen, 3);
  [document.querySelector("main").hidden, byId("extract").hidden] = [true, false];
  const style = byId("extract").style;
  style.zoom = 1;
  style.zoom = Math.min(1, PAGE_HEIGHT / byId("extract").offsetHeight);
  window.scrollTo(0, 0);
}

// `choose` is called with a parcel that the reader turns to.
function describe(chosen, choose) {
  const [value, isParcel] = [valuesOf(chosen), chosen.parcel !== undefined];
  fill("values", []);
  if (Number.isNaN(value(data.main)))
    return fill("place", [...parcelLines(chosen.parcel), line(isParcel ? words.parcelOutside : words.outside, "caution")]);
  if (!isParcel) {
    const [x, y] = cellAt(chosen.place).centre;
    Object.assign(byId("place").dataset, { x: grid.left + x, y: grid.top - y });
  }
  fill("values", valuesTable(chosen, value));
  const parcel = isParcel ? undefined : parcelAt(chosen.place);
  fill("place", [
    line(chosen.note, "caution"),
    ...parcelLines(chosen.parcel),
    ...findingLines(chosen, value),
    parcel !== undefined && button(phrase("inParcel", { name: parcelName(parcel) }), () => choose(parcel)),
    Object.assign(button(words.extract, () => showExtract(chosen)), { id: "open-extract" }),
    spectrumParts(value)[0],
    ...coordinateLines(chosen.place).map((text) => line(text, "note")),
  ]);
}
