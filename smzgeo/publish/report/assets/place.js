// What is said of a chosen place or parcel, beside the map and in its extract.
const line = (text, kind = "") => text && element("p", { class: kind }, text);
const PAGE_HEIGHT = 960; // pixels within the margins of Letter, which is shorter than A4; its buttons are the slack

// A function from a map's name to its value at a place, or over a parcel.
function valuesOf({ place, parcel }) {
  if (parcel !== undefined) return (name) => parcels.values[name]?.(parcel) ?? NaN;
  const index = cellAt(place)?.index;
  // The load's own PGA is held more finely than its map.
  return (name) => (name === "pga_adopted" ? index !== undefined && loadOf({ place })?.pga || NaN : (layers[name]?.at(index) ?? NaN));
}

function loadOf({ place, parcel }) {
  if (!design) return null;
  if (parcel !== undefined) return parcelLoad(parcel);
  const { row, column } = cellAt(place);
  return cellLoad(grid.thinning * (row * grid.loadColumns + column));
}

// A thinned map's cell stands in for others, which may be in the next zone.
function isAtAnEdge(place, load) {
  if (grid.stride === 1) return false;
  const zone = data.zones.find(({ rings }) => rings.holds(place));
  const { column, row, centre, index } = cellAt(place);
  const beside = [[1, 0], [0, 1], [1, 1]]
    .map(([across, down]) => [column + across * Math.sign(place[0] - centre[0]), row + down * Math.sign(place[1] - centre[1])])
    .filter(([c, r]) => c >= 0 && r >= 0 && c < grid.columns && r < grid.rows);
  const steps = ([c, r]) => Math.abs(Math.log2(layers.pga_adopted.at(r * grid.columns + c) / layers.pga_adopted.at(index))) > 0.15;
  return zone?.label !== String(design.byIntensity ? load.points : load.siteClass) || beside.some(steps);
}

// The one on the parcel, if there is one, or else the nearest.
function nearestBorehole({ place: [x, y], parcel }, load) {
  const rings = parcel === undefined ? [] : ringsOf(parcel);
  const isOnParcel = (i) => rings.filter((ring) => parcels.rings.ringHolds(ring, [boreholes.x[i], boreholes.y[i]])).length % 2 === 1;
  let [nearest, away] = [0, Infinity];
  for (let i = 0; i < boreholes.x.length; i++) {
    const apart = isOnParcel(i) ? 0 : Math.hypot(boreholes.x[i] - x, boreholes.y[i] - y) || 0.1;
    if (apart < away && !Number.isNaN(boreholes.value(i))) [nearest, away] = [i, apart];
  }
  if (away === Infinity) return [];
  const value = boreholes.value(nearest);
  const blanks = { name: boreholes.names[nearest], distance: distance(away), value: mapNumber(data.main, value) + words.unit };
  const isHigher = load && design.byIntensity && wholePoints(value) > load.points;
  return [line(phrase(away ? "nearest" : "onParcel", blanks)), isHigher && line(words.higherBorehole, "caution")];
}

function loadLines(load) {
  const siteClass = phrase("siteClass", { name: load.siteClass ?? words.unknownClass });
  const second = design.byIntensity ? `${siteClass}.` : load.vs30 && phrase("vs30", { value: load.vs30 });
  return [
    line(design.byIntensity ? phrase("whole", { points: load.points }) : siteClass, "lead"),
    element("p", {}, element("b", {}, [second, phrase("acceleration", { value: number(load.pga, 3) })].filter(Boolean).join(" "))),
    line(design.note),
    words.softClasses.split("|").includes(load.siteClass) && line(words.soft, "caution"),
  ];
}

function intensityLine(chosen, value) {
  const [intensity, spread] = [value("intensity"), 1.645 * value("delta_i_std")];
  if (chosen.parcel !== undefined)
    return line(phrase("parcelRange", { greatest: intensityNumber(intensity), mean: intensityNumber(value("intensity_mean")) }));
  const interval = spread > 0 ? phrase("interval", { low: number(intensity - spread, 1), high: number(intensity + spread, 1) }) : "";
  return line(`${phrase("exact", { intensity: intensityNumber(intensity) })} ${interval}`);
}

function findingLines(chosen, value) {
  const [load, isPlace, covered] = [loadOf(chosen), chosen.parcel === undefined, value("covered")];
  const isDoubtful = value("doubtful") > 0.001 || doubtful.holds(chosen.place);
  const lead = `${layers[data.main].title}: ${mapNumber(data.main, value(data.main))}`;
  const share = `${covered < 0.01 ? "< 1" : Math.floor(100 * covered)}\u00a0%`;
  return [
    ...(load ? loadLines(load) : [line(lead, "lead"), line(layers[data.main].note, "caution")]),
    design?.byIntensity && intensityLine(chosen, value),
    load && isPlace && isAtAnEdge(chosen.place, load) && line(words.edge, "caution"),
    covered < 0.995 && line(phrase("parcelPart", { share }), "caution"),
    isDoubtful && line(words.doubtful, "caution"),
    isPlace && grid.stride > 1 && line(phrase("sampled", { distance: distance(pitch) }), "note"),
    ...nearestBorehole(chosen, load),
  ];
}

// An extract goes to a designer, so it holds no acceleration but the adopted one.
function valuesTable(chosen, value, isExtract = false) {
  const isShown = (name) => (chosen.parcel === undefined || name in parcels.values) && !(isExtract && layers[name].isComparison);
  const names = Object.keys(layers).filter(isShown);
  const row = (name) =>
    element("tr", {}, element("td", { class: "text" }, layers[name].title), element("td", { "data-map": name }, mapNumber(name, value(name))));
  const notes = names.filter((name) => layers[name].note && name !== data.main).map((name) => line(`${layers[name].title}. ${layers[name].note}`, "note"));
  return [element("b", {}, chosen.parcel === undefined ? words.placeValues : words.parcelValues), element("table", {}, ...names.map(row)), ...notes];
}

function parcelLines(parcel) {
  const field = (name, k) => parcels.labels[k][parcel] && element("p", {}, `${name}: `, element("b", {}, parcels.labels[k][parcel].slice(0, 200)));
  return parcel === undefined ? [] : parcels.fields.map(field);
}

function spectrumParts(chosen) {
  const load = loadOf(chosen);
  return load ? [element("div", {}, spectrumChart(load.sa)), spectrumTable(load.sa)] : [];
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
  fill("extract-values", valuesTable(chosen, value, true));
  fill("extract-spectrum", spectrumParts(chosen));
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
    spectrumParts(chosen)[0],
    ...coordinateLines(chosen.place).map((text) => line(text, "note")),
  ]);
}
