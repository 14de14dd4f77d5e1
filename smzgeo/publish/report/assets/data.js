// The page's data, unpacked, and small helpers. Users' text only ever reaches the page as text nodes.
// Places are [x, y]: metres east and south of the grid's top left corner.
const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const { grid, layers, words, design } = data;

const phrase = (key, values) => words[key].replace(/\{(\w+)\}/g, (_, name) => values[name]);
const number = (value, digits) =>
  Number.isFinite(value) ? (+value.toFixed(digits) + 0).toFixed(digits).replace(".", words.decimal).replace("-", "−") : "—";
const wholePoints = (intensity) => Math.floor(intensity + 0.5);
// An intensity is never rounded up into the next class.
const intensityNumber = (value) => number(Math.min(value, wholePoints(value) + 0.49), 2);

function mapNumber(name, value) {
  if (layers[name].names) return layers[name].names[Math.round(value) - 1] ?? "—";
  return name === "intensity" ? intensityNumber(value) : number(value, layers[name].digits);
}

function distance(metres) {
  const length = String(+(metres >= 1000 ? metres / 1000 : metres).toPrecision(2)).replace(".", words.decimal);
  return phrase(metres >= 1000 ? "kilometres" : "metres", { length });
}

function element(name, attributes, ...children) {
  const drawn = ["svg", "path", "text"].includes(name);
  const made = document.createElementNS(`http://www.w3.org/${drawn ? "2000/svg" : "1999/xhtml"}`, name);
  for (const [key, value] of Object.entries(attributes)) made.setAttribute(key, value);
  made.append(...children.filter(Boolean));
  return made;
}

async function inflated(text) {
  const characters = atob(text);
  const packed = new Uint8Array(characters.length);
  for (let i = 0; i < packed.length; i++) packed[i] = characters.charCodeAt(i);
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

// Differences, stored as planes of bytes, summed into an array of this kind.
async function summed(text, Kind) {
  const bytes = await inflated(text);
  const values = new Kind(bytes.length / Kind.BYTES_PER_ELEMENT);
  for (let plane = 0; plane < Kind.BYTES_PER_ELEMENT; plane++)
    for (let i = 0, start = plane * values.length; i < values.length; i++) values[i] |= bytes[start + i] << (8 * plane);
  for (let i = 1; i < values.length; i++) values[i] += values[i - 1];
  return values;
}

// A function from an index to the value there, or NaN.
async function unpackValues({ data, columns, bytes, least, step }) {
  const codes = await summed(data, bytes === 2 ? Uint16Array : Uint32Array);
  for (let i = columns; i < codes.length; i++) codes[i] += codes[i - columns];
  return (i) => (codes[i] ? least + (codes[i] - 1) * step : NaN);
}

async function unpackPoints({ east, south, unit }) {
  const scaled = async (text) => Float64Array.from(await summed(text, Int32Array)).map((value) => value * unit);
  return { x: await scaled(east), y: await scaled(south) };
}

const unpackTexts = async (text) => new TextDecoder().decode(await inflated(text)).split("\0");

// Lines or rings, each with its bounds, so that only those in view are drawn.
class Lines {
  static async unpack(packed) {
    return new Lines(await unpackPoints(packed), await summed(packed.ends, Int32Array));
  }

  constructor({ x, y }, ends) {
    Object.assign(this, { x, y, ends, count: ends.length, boxes: new Float64Array(4 * ends.length) });
    for (let line = 0; line < this.count; line++) {
      let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
      for (let i = this.start(line); i < ends[line]; i++) {
        left = Math.min(left, x[i]);
        right = Math.max(right, x[i]);
        top = Math.min(top, y[i]);
        bottom = Math.max(bottom, y[i]);
      }
      this.boxes.set([left, top, right, bottom], 4 * line);
    }
  }

  start(line) {
    return line ? this.ends[line - 1] : 0;
  }

  // Those whose bounds meet these.
  within([left, top, right, bottom]) {
    const [found, boxes] = [[], this.boxes];
    for (let line = 0, at = 0; line < this.count; line++, at += 4)
      if (boxes[at] <= right && boxes[at + 1] <= bottom && boxes[at + 2] >= left && boxes[at + 3] >= top) found.push(line);
    return found;
  }

  ringHolds(ring, [x, y]) {
    let inside = false;
    for (let i = this.start(ring) + 1; i < this.ends[ring]; i++) {
      const share = (y - this.y[i - 1]) / (this.y[i] - this.y[i - 1]);
      if (this.y[i] > y !== this.y[i - 1] > y && x < this.x[i - 1] + share * (this.x[i] - this.x[i - 1])) inside = !inside;
    }
    return inside;
  }

  ringsRound(place) {
    return this.within([...place, ...place]).filter((ring) => this.ringHolds(ring, place));
  }

  // A place in a hole is within two rings.
  holds(place) {
    return this.ringsRound(place).length % 2 === 1;
  }
}

async function unpackBaseLayer(layer) {
  if (layer.image) {
    const picture = Object.assign(new Image(), { src: layer.image });
    await picture.decode();
    return { picture, box: layer.box };
  }
  return {
    lines: await Lines.unpack(layer.lines),
    polygons: await Lines.unpack(layer.polygons),
    points: await unpackPoints(layer.points),
    labels: {
      ...(await unpackPoints(layer.labelPlaces)),
      texts: await unpackTexts(layer.labels),
      angles: await summed(layer.labelAngles, Int32Array),
    },
  };
}

async function unpackParcels(packed) {
  const values = {};
  for (const [name, column] of Object.entries(packed.values)) values[name] = await unpackValues(column);
  return {
    fields: packed.fields,
    labels: await Promise.all(packed.labels.map(unpackTexts)),
    rings: await Lines.unpack(packed.rings),
    owners: await summed(packed.owners, Int32Array),
    inside: await unpackPoints(packed.inside),
    values,
  };
}

// A function from a place's number to its load, or to null.
async function unpackLoads(packed) {
  const lists = ["points", "rank", "vs30", "counts", "starts", "shape"].map((name) => summed(packed[name], Int32Array));
  const [points, rank, vs30, counts, starts, shape] = await Promise.all(lists);
  for (let i = 1; i < starts.length; i++) starts[i] += starts[i - 1];
  const pga = await unpackValues(packed.pga);
  return (place) => {
    if (!counts[place]) return null;
    const curves = Array.from({ length: counts[place] }, (_, k) => [pga(starts[place] + k), packed.shapes[shape[starts[place] + k]]]);
    const sa = (period) => Math.max(...curves.map(([peak, corners]) => peak * between(corners, period)));
    return { points: points[place], siteClass: design.classes[rank[place]], vs30: vs30[place], pga: sa(0), sa };
  };
}

// A straight line from period 0 to the first corner, and from there on, straight on logarithmic axes.
function between(corners, period) {
  const next = Math.max(1, corners.findIndex(([each]) => each >= period));
  const [[from, low], [to, high]] = [corners[next - 1], corners[next]];
  return from ? low * (high / low) ** (Math.log(period / from) / Math.log(to / from)) : low + ((high - low) * period) / to;
}

const cellLoad = design && (await unpackLoads(design.cells));
const parcelLoad = design?.parcels && (await unpackLoads(design.parcels));
for (const layer of Object.values(layers)) layer.at = await unpackValues(layer);
for (const zone of data.zones) zone.rings = await Lines.unpack(zone.outline);
const doubtful = await Lines.unpack(data.doubtful);
const basemap = await Promise.all(data.basemap.map(unpackBaseLayer));
const parcels = data.parcels && (await unpackParcels(data.parcels));
const boreholes = {
  ...(await unpackPoints(data.boreholes.places)),
  names: await unpackTexts(data.boreholes.names),
  value: await unpackValues(data.boreholes.values),
};

// Each held cell stands for a square centred on it.
const pitch = grid.cell * grid.stride;
const margin = (pitch - grid.cell) / 2;
const [mapWidth, mapHeight] = [grid.width * grid.cell, grid.height * grid.cell];

// The held cell nearest to a place, or null off the grid.
function cellAt([x, y]) {
  if (!(x >= 0 && y >= 0 && x < mapWidth && y < mapHeight)) return null;
  const column = Math.min(Math.floor((x + margin) / pitch), grid.columns - 1);
  const row = Math.min(Math.floor((y + margin) / pitch), grid.rows - 1);
  const centre = [(column + 0.5) * pitch - margin, (row + 0.5) * pitch - margin];
  return { column, row, centre, index: row * grid.columns + column };
}

const isMapped = (place) => Number.isFinite(layers[data.main].at(cellAt(place)?.index));
