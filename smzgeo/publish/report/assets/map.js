// Drawing the map. A view is { x, y, scale, width, height }: its centre, its pixels to a metre, and its size.
const MOST_PARCELS_DRAWN = 6000;
const MOST_NAMES = 100; // of a base map's layer, in view
const rgb = (colour) => [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
const pictures = new Map();

function rampColour(stops, value) {
  let upper = 1;
  while (upper < stops.length - 1 && stops[upper][0] < value) upper++;
  const [[low, from], [high, to]] = [stops[upper - 1], stops[upper]];
  const share = Math.max(0, Math.min(1, (value - low) / (high - low)));
  return rgb(from).map((channel, k) => channel + share * (rgb(to)[k] - channel));
}

// A function from a value to its colour, on one of the maps or on "zones".
function colouring(name) {
  if (name === "zones") {
    const bands = data.bands.map(({ least, colour }) => ({ least, colour: rgb(colour) }));
    return (value) => (bands.find(({ least }) => value >= least) || bands.at(-1)).colour;
  }
  const stops = layers[name].stops;
  const [low, high] = [stops[0][0], stops.at(-1)[0]];
  const palette = Array.from({ length: 1024 }, (_, k) => rampColour(stops, low + ((high - low) * k) / 1023));
  return (value) => palette[Math.max(0, Math.min(1023, Math.round((1023 * (value - low)) / (high - low))))];
}

function pictureOf(name) {
  if (!pictures.has(name)) {
    const [at, colourOf] = [layers[name === "zones" ? "intensity" : name].at, colouring(name)];
    const image = new ImageData(grid.columns, grid.rows);
    for (let i = 0; i < grid.columns * grid.rows; i++) {
      if (Number.isNaN(at(i))) continue;
      image.data.set(colourOf(at(i)), 4 * i);
      image.data[4 * i + 3] = 255;
    }
    pictures.set(name, element("canvas", { width: grid.columns, height: grid.rows }));
    pictures.get(name).getContext("2d").putImageData(image, 0, 0);
  }
  return pictures.get(name);
}

function legendOf(name) {
  const translucent = `opacity:${data.marks.opacity}`;
  if (name === "zones")
    return [...data.bands].reverse().map(({ label, colour }) =>
      element("span", {}, element("i", { style: `background:${colour};${translucent}` }), label));
  const { stops, digits, note, names } = layers[name];
  if (names) return stops.map(([, colour], k) => element("span", {}, element("i", { style: `background:${colour};${translucent}` }), names[k]));
  const gradient = `background:linear-gradient(to right,${stops.map(([, colour]) => colour)});${translucent}`;
  const ticks = stops.map(([value]) => element("span", {}, number(value, name === "intensity" ? 1 : digits)));
  return [
    element("div", { class: "ramp", style: gradient }),
    element("div", { class: "ticks" }, ...ticks),
    element("p", { class: "caution" }, note),
  ];
}

class Painter {
  constructor(canvas, view, sharpness) {
    [canvas.width, canvas.height] = [view.width * sharpness, view.height * sharpness];
    this.view = view;
    this.pen = canvas.getContext("2d");
    this.pen.scale(sharpness, sharpness);
    this.pen.lineJoin = "round";
    const [across, down] = [view.width / 2 / view.scale, view.height / 2 / view.scale];
    this.bounds = [view.x - across, view.y - down, view.x + across, view.y + down];
    this.taken = [];
  }

  onScreen(x, y) {
    return [(x - this.bounds[0]) * this.view.scale, (y - this.bounds[1]) * this.view.scale];
  }

  inView({ x, y }) {
    const [[left, top, right, bottom], found] = [this.bounds, []];
    for (let i = 0; i < x.length; i++) if (x[i] > left && x[i] < right && y[i] > top && y[i] < bottom) found.push(i);
    return found;
  }

  // Points less than a pixel apart are passed over.
  path(lines, chosen = lines.within(this.bounds)) {
    const [path, [left, top], scale] = [new Path2D(), this.bounds, this.view.scale];
    for (const line of chosen) {
      let [lastX, lastY] = [0, 0];
      for (let first = lines.start(line), i = first; i < lines.ends[line]; i++) {
        const [x, y] = [(lines.x[i] - left) * scale, (lines.y[i] - top) * scale];
        if (i === first) path.moveTo(x, y);
        else if (i === lines.ends[line] - 1 || Math.abs(x - lastX) + Math.abs(y - lastY) > 1) path.lineTo(x, y);
        else continue;
        [lastX, lastY] = [x, y];
      }
    }
    return path;
  }

  // In batches: the time to draw one path grows faster than its length.
  batches(lines, draw, chosen = lines.within(this.bounds)) {
    for (let at = 0; at < chosen.length; at += 200) draw(this.path(lines, chosen.slice(at, at + 200)));
  }

  stroke(path, strokeStyle, lineWidth) {
    Object.assign(this.pen, { strokeStyle, lineWidth }).stroke(path);
  }

  mark(path, fill, colour, width) {
    if (fill) Object.assign(this.pen, { fillStyle: fill }).fill(path, "evenodd");
    if (width) this.stroke(path, colour, width);
  }

  circle([x, y], radius, fill, colour, width) {
    const path = new Path2D();
    path.arc(x, y, radius, 0, 2 * Math.PI);
    this.mark(path, fill, colour, width);
  }

  picture(image, [x, y, width, height], opacity, smooth) {
    Object.assign(this.pen, { globalAlpha: opacity, imageSmoothingEnabled: smooth });
    this.pen.drawImage(image, ...this.onScreen(x, y), width * this.view.scale, height * this.view.scale);
    this.pen.globalAlpha = 1;
  }

  hatch(path) {
    const [lines, { width, height }] = [new Path2D(), this.view];
    for (let x = 0; x < width + height; x += 11) {
      lines.moveTo(x, 0);
      lines.lineTo(x - height, height);
    }
    this.pen.save();
    this.pen.clip(path, "evenodd");
    this.stroke(lines, data.marks.casing, 1.8);
    this.stroke(lines, data.marks.hatch, 0.6);
    this.pen.restore();
    this.stroke(path, data.marks.hatch, 0.6);
  }

  // Takes this part of the screen for a label, if it is free.
  claim(x, y, width, height) {
    if (x < 0 || y < 0 || x + width > this.view.width || y + height > this.view.height) return false;
    if (this.taken.some((box) => x < box.x + box.width && box.x < x + width && y < box.y + box.height && box.y < y + height))
      return false;
    return this.taken.push({ x, y, width, height }) > 0;
  }

  text(text, x, y, { font = "12px sans-serif", textAlign = "left", fillStyle = "#111" } = {}) {
    Object.assign(this.pen, { font, textAlign, fillStyle, strokeStyle: "#ffffffd0", lineWidth: 3 });
    this.pen.strokeText(text, x, y);
    this.pen.fillText(text, x, y);
  }

  // Beside a point, on whichever side is free.
  label(text, [x, y], style = { font: "12px sans-serif" }) {
    const width = Object.assign(this.pen, style).measureText(text).width;
    const corners = [[x + 6, y - 14], [x - 6 - width, y - 14], [x + 6, y + 2], [x - 6 - width, y + 2]];
    const corner = corners.find(([left, top]) => this.claim(left, top, width, 13));
    if (corner) this.text(text, corner[0], corner[1] + 11, style);
  }
}

function drawBasemap(painter) {
  for (const layer of basemap) {
    if (layer.picture) {
      painter.picture(layer.picture, layer.box, 1, true);
      continue;
    }
    painter.batches(layer.polygons, (path) => painter.stroke(path, "#333", 0.7));
    painter.batches(layer.lines, (path) => painter.stroke(path, "#000", 1.1));
    for (const i of painter.inView(layer.points).slice(0, 20000))
      painter.circle(painter.onScreen(layer.points.x[i], layer.points.y[i]), 1.2, "#333");
  }
}

function drawBasemapLabels(painter) {
  const style = { font: "italic 11px sans-serif", fillStyle: "#444", textAlign: "center" };
  for (const { labels } of basemap.filter((layer) => layer.labels)) {
    const shown = painter.inView(labels);
    for (const i of shown.length <= MOST_NAMES ? shown : []) {
      const [x, y] = painter.onScreen(labels.x[i], labels.y[i]);
      const width = Object.assign(painter.pen, style).measureText(labels.texts[i]).width;
      const turn = (-labels.angles[i] * Math.PI) / 180;
      const [across, down] = [Math.cos(turn), Math.sin(turn)].map((share) => 12 + (width - 12) * Math.abs(share));
      if (!painter.claim(x - across / 2, y - down / 2, across, down)) continue;
      painter.pen.save();
      painter.pen.translate(x, y);
      painter.pen.rotate(turn);
      painter.text(labels.texts[i], 0, -3, style);
      painter.pen.restore();
    }
  }
}

function drawZones(painter) {
  if (doubtful.count) painter.hatch(painter.path(doubtful));
  for (const [colour, width] of [[data.marks.casing, 3.4], [data.marks.outline, 1.5]])
    for (const zone of data.zones) painter.batches(zone.rings, (path) => painter.stroke(path, colour, width));
}

// Where a zone's own labels are out of view, it is labelled at the first of a few places in view that it holds.
function drawZoneLabels(painter) {
  const [left, top, right, bottom] = painter.bounds;
  const shares = [0.15, 0.85, 0.3, 0.7];
  const spare = shares.flatMap((down) => shares.map((across) => [left + across * (right - left), top + down * (bottom - top)]));
  const claim = (place) => painter.claim(...painter.onScreen(...place).map((pixel) => pixel - 12), 24, 24);
  for (const zone of data.zones) {
    const fits = ([x, y, room]) => room * painter.view.scale > 9 && claim([x, y]);
    const placed = zone.labels.filter(fits);
    if (!placed.length) placed.push(spare.find((place) => zone.rings.holds(place) && claim(place)) || zone.labels.find(([x, y]) => claim([x, y])));
    for (const [x, y] of placed.filter(Boolean).map((place) => painter.onScreen(...place))) {
      painter.circle([x, y], 11, "#fff", "#111", 1);
      painter.text(zone.label, x, y + 5, { font: "bold 14px sans-serif", textAlign: "center" });
    }
  }
}

function drawBoreholes(painter, name) {
  const shown = painter.inView(boreholes);
  const many = shown.length > 1000;
  const at = (i) => painter.onScreen(boreholes.x[i], boreholes.y[i]);
  painter.pen.fillStyle = "#111";
  for (const i of shown) {
    if (many) painter.pen.fillRect(...at(i), 1.2, 1.2);
    else painter.circle(at(i), painter.view.width < 500 ? 2.4 : 3, "#111", "#fff", 1);
  }
  if (data.boreholes.governing !== null) painter.circle(at(data.boreholes.governing), 6.5, null, "#111", 1.4);
  for (const [east, south, rank] of data.suggested) {
    const [x, y] = painter.onScreen(east, south);
    painter.mark(new Path2D(`M${x} ${y - 6}l6 11h-12z`), "#fff", "#111", 1.3);
    painter.label(String(rank), [x, y + 2], { font: "bold 12px sans-serif" });
  }
  const hasValue = (i) => [data.main, "zones"].includes(name) && Number.isFinite(boreholes.value(i));
  for (const i of shown.length <= 50 ? shown : [])
    painter.label(hasValue(i) ? `${boreholes.names[i]}: ${mapNumber(data.main, boreholes.value(i))}` : boreholes.names[i], at(i));
}

function drawScaleAndNorth(painter) {
  const { scale, width, height } = painter.view;
  const rough = 110 / scale;
  const power = 10 ** Math.floor(Math.log10(rough));
  const length = [5, 2, 1].find((step) => step * power <= rough) * power;
  painter.mark(new Path2D(`M12 ${height - 15}h${length * scale}v4H12z`), "#111", "#fff", 1);
  painter.text(distance(length), 12, height - 20);
  painter.text(`↑ ${words.north}`, width - 32, 20);
}

function drawChosen(painter, { place, parcel }) {
  for (const [colour, width] of [["#fff", 6], ["#0033cc", 2.5]]) {
    if (parcel === undefined) painter.circle(painter.onScreen(...place), 8, null, colour, width);
    else painter.stroke(painter.path(parcels.rings, ringsOf(parcel)), colour, width);
  }
}

function drawMap(canvas, view, name, chosen, sharpness = window.devicePixelRatio || 1) {
  const painter = new Painter(canvas, view, sharpness);
  drawBasemap(painter);
  const box = [-margin, -margin, grid.columns * pitch, grid.rows * pitch];
  painter.picture(pictureOf(name), box, data.marks.opacity, pitch * view.scale < 1);
  const inView = parcels ? parcels.rings.within(painter.bounds) : [];
  if (inView.length <= MOST_PARCELS_DRAWN) painter.batches(parcels?.rings, (path) => painter.stroke(path, "#00000060", 0.6), inView);
  drawZones(painter);
  drawZoneLabels(painter);
  drawBoreholes(painter, name);
  drawBasemapLabels(painter);
  drawScaleAndNorth(painter);
  if (chosen) drawChosen(painter, chosen);
}
