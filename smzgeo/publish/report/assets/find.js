// Finding a parcel by its number or address, and a place by its coordinates.
const MOST_MATCHES = 12;
// Words that an address may have or lack.
const OPTIONAL_WORDS = new Set(["ул", "улица", "д", "дом", "г", "город", "street", "st", "no"]);

// Words and numbers between single spaces. "12 Б" and "12б" become alike, and so do 0030101 and 30101.
function plainWords(text) {
  const all = text.toLowerCase().replaceAll("ё", "е").match(/\p{L}+|\d+/gu) || [];
  // After a house's number, a last "д" or "г" is its letter.
  const needed = all.filter((word, k) => !OPTIONAL_WORDS.has(word) || (k === all.length - 1 && word.length === 1));
  return ` ${(needed.length ? needed : all).join(" ")} `.replace(/ 0+(?=\d)/g, " ");
}

let searchable = null;

// Parcels' indices, the best first: a whole field; the words as a run; in any order in one field; or only begun.
function findParcels(query) {
  searchable ||= parcels.labels[0].map((_, i) => `|${parcels.labels.map((field) => plainWords(field[i])).join("|")}|`);
  const typed = plainWords(query);
  const begun = typed.match(/ \S+/g) || [];
  const hasAllWhole = (field) => begun.every((word) => field.includes(`${word} `));
  const ranks = [[], [], [], []];
  if (begun.length)
    searchable.forEach((text, i) => {
      if (!begun.every((word) => text.includes(word))) return;
      ranks[text.includes(`|${typed}|`) ? 0 : text.includes(typed) ? 1 : text.split("|").some(hasAllWhole) ? 2 : 3].push(i);
    });
  const best = ranks.findIndex((rank) => rank.length);
  // Only a lone match of whole words may be shown unasked: house 1 is not house 12.
  return { found: best === 0 ? ranks[0] : ranks.flat(), certain: best >= 0 && best < 3 && ranks[best].length === 1 };
}

const parcelName = (parcel) => parcels.labels.map((field) => field[parcel]).filter(Boolean).join(", ");

function ringsOf(parcel) {
  const rings = [];
  for (let ring = parcels.owners.indexOf(parcel); ring >= 0 && parcels.owners[ring] === parcel; ring++) rings.push(ring);
  return rings;
}

function parcelAt(place) {
  const owners = parcels ? parcels.rings.ringsRound(place).map((ring) => parcels.owners[ring]) : [];
  return owners.find((owner) => owners.filter((other) => other === owner).length % 2);
}

// "450 000,5", "135.07" or 48°28′30″ N. NaN if it is none of these.
function coordinate(text, inDegrees) {
  const plain = text.trim().toLowerCase().replaceAll(",", ".").replace("−", "-");
  if (!inDegrees) return /^[-+]?\d[\d\s]*(\.\d*)?$/.test(plain) ? parseFloat(plain.replace(/\s/g, "")) : NaN;
  const parts = (plain.match(/\d+(\.\d+)?/g) || []).map(Number);
  if (!parts.length || parts.length > 3 || parts.slice(1).some((part) => part >= 60)) return NaN;
  const size = parts.reduce((sum, part, k) => sum + part / 60 ** k, 0);
  return /^-|^[sw]|[sw]$|[юз]\.?\s*[шд]?\.?$/.test(plain) ? -size : size;
}

// A system's polynomial gives the map's coordinates; with none, it is the map's own.
function fromSystem({ locator }, [east, north]) {
  if (!locator) return [east - grid.left, grid.top - north];
  const { centre, scale, powers, wraps } = locator;
  const across = wraps ? ((((east - centre[0] + 180) % 360) + 360) % 360) - 180 : east - centre[0];
  const [u, v] = [across / scale[0], (north - centre[1]) / scale[1]];
  if (!(Math.abs(u) <= 1 && Math.abs(v) <= 1)) return [NaN, NaN];
  const sum = (terms) => powers.reduce((total, [i, j], k) => total + terms[k] * u ** i * v ** j, 0);
  return [sum(locator.east) - grid.left, grid.top - sum(locator.north)];
}

// The other way, by Newton's method.
function toSystem(system, [x, y]) {
  if (!system.locator) return [grid.left + x, grid.top - y];
  let [east, north] = system.locator.centre;
  const [stepEast, stepNorth] = system.locator.scale.map((size) => size * 1e-5);
  for (let pass = 0; pass < 8; pass++) {
    const here = fromSystem(system, [east, north]);
    const change = (moved) => fromSystem(system, moved).map((value, k) => value - here[k]);
    const [[a, c], [b, d]] = [change([east + stepEast, north]), change([east, north + stepNorth])];
    east += (stepEast * (d * (x - here[0]) - b * (y - here[1]))) / (a * d - b * c);
    north += (stepNorth * (a * (y - here[1]) - c * (x - here[0]))) / (a * d - b * c);
  }
  return [system.locator.wraps && Math.abs(east) > 180 ? east - 360 * Math.sign(east) : east, north];
}

// As typed, if that is on the grid. If not, any other system or order that is on the map, and a note that says so.
function findPlace(chosenSystem, texts) {
  const read = (system, pair) => pair.map((text) => coordinate(text, system.inDegrees));
  const asTyped = fromSystem(chosenSystem, read(chosenSystem, texts));
  if (cellAt(asTyped)) return { place: asTyped };
  for (const system of [chosenSystem, ...data.systems])
    for (const [pair, reading] of [[texts, system.name], [[...texts].reverse(), phrase("exchanged", { system: system.name })]]) {
      const place = fromSystem(system, read(system, pair));
      if (isMapped(place)) return { place, note: phrase("readAs", { reading }) };
    }
  return read(chosenSystem, texts).every(Number.isFinite) ? { place: asTyped } : null;
}

function coordinateLines(place) {
  return data.systems.flatMap((system) => {
    const values = toSystem(system, place);
    const both = [0, 1].map((k) => `${system.axes[k]} ${number(values[k], system.inDegrees ? 6 : 1)}`);
    return values.every(Number.isFinite) ? [`${system.name}: ${(system.northFirst ? both.reverse() : both).join("; ")}`] : [];
  });
}
