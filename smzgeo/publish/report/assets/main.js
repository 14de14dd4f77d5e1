// The map's controls and the search forms.
const canvas = byId("map");
const view = { x: mapWidth / 2, y: mapHeight / 2, scale: 1, width: 1, height: 1 };
let [zoomed, chosen, press, waiting] = [1, null, null, false];

const wholeMapScale = () => 0.94 * Math.min(view.width / mapWidth, view.height / mapHeight);

function draw() {
  if (!canvas.clientWidth) return;
  view.width = canvas.clientWidth;
  view.height = Math.round(view.width * Math.max(0.55, Math.min(mapHeight / mapWidth, view.width < 500 ? 1.3 : 0.9)));
  view.scale = zoomed * wholeMapScale();
  canvas.style.height = `${view.height + 2}px`;
  canvas.style.touchAction = zoomed > 1 ? "none" : "auto"; // a finger scrolls the page until the map is zoomed
  Object.assign(canvas.dataset, { x: grid.left + view.x, y: grid.top - view.y, scale: view.scale });
  drawMap(canvas, view, byId("layer").value, chosen);
}

// A drag asks for more frames than a large map can give.
function drawSoon() {
  if (waiting) return;
  waiting = true;
  requestAnimationFrame(() => {
    waiting = false;
    draw();
  });
}

function setZoom(wanted) {
  zoomed = Math.max(1, Math.min(Math.max(64, 10 / wholeMapScale()), wanted));
  if (zoomed === 1) [view.x, view.y] = [mapWidth / 2, mapHeight / 2];
}

function zoomBy(factor) {
  setZoom(zoomed * factor);
  if (factor > 1 && chosen && cellAt(chosen.place)) [view.x, view.y] = chosen.place;
  draw();
}

function choose(what) {
  chosen = what;
  describe(chosen, chooseParcel);
  draw();
}

// After a search that fails, the last place's values must not pass for the answer.
function chooseNothing(why) {
  chosen = null;
  fill("place", [line(why, "caution")]);
  fill("values", []);
  draw();
}

function chooseParcel(parcel) {
  const what = { parcel, place: [parcels.inside.x[parcel], parcels.inside.y[parcel]] };
  setZoom(viewRound(what, view.width, view.height).scale / wholeMapScale());
  if (zoomed > 1) [view.x, view.y] = what.place;
  byId("matches").replaceChildren();
  choose(what);
}

const placeUnder = (event) => [
  view.x + (event.offsetX - view.width / 2) / view.scale,
  view.y + (event.offsetY - view.height / 2) / view.scale,
];

canvas.onpointerdown = (event) => (press = { from: event, x: view.x, y: view.y, moved: false });
canvas.onpointermove = (event) => {
  if (!press || !event.buttons) return;
  const [across, down] = [event.clientX - press.from.clientX, event.clientY - press.from.clientY];
  press.moved ||= Math.hypot(across, down) > 5;
  if (press.moved && zoomed > 1) {
    [view.x, view.y] = [press.x - across / view.scale, press.y - down / view.scale];
    drawSoon();
  }
};
canvas.onpointerup = (event) => {
  if (press && !press.moved) choose({ place: placeUnder(event) });
  press = null;
};
canvas.onwheel = (event) => {
  if (zoomed === 1 && !event.ctrlKey) return; // the wheel scrolls the page, likewise
  event.preventDefault();
  const [[x, y], before] = [placeUnder(event), zoomed];
  setZoom(zoomed * (event.deltaY < 0 ? 1.25 : 0.8));
  if (zoomed > 1) [view.x, view.y] = [x + ((view.x - x) * before) / zoomed, y + ((view.y - y) * before) / zoomed];
  view.scale = zoomed * wholeMapScale();
  drawSoon();
};

function showLayer() {
  fill("legend", legendOf(byId("layer").value));
  draw();
}

function showSystem() {
  const system = data.systems[byId("system").value];
  const [east, north] = ["east", "north"].map((id) => byId(id).parentNode);
  [east.firstChild.textContent, north.firstChild.textContent] = system.axes;
  if (system.northFirst) east.before(north);
  else north.before(east);
}

byId("search").onsubmit = (event) => {
  event.preventDefault();
  const found = findPlace(data.systems[byId("system").value], [byId("east").value, byId("north").value]);
  if (!found) return chooseNothing(words.unreadable);
  if (zoomed > 1 && cellAt(found.place)) [view.x, view.y] = found.place;
  choose(found);
};

function listMatches() {
  const { found, certain } = findParcels(byId("parcel").value);
  const shown = found.slice(0, MOST_MATCHES);
  fill("matches", [
    ...shown.map((parcel) => button(parcelName(parcel), () => chooseParcel(parcel))),
    found.length > shown.length && line(phrase("moreParcels", { shown: shown.length, total: found.length }), "note"),
    !found.length && byId("parcel").value.trim() && line(words.noParcel, "caution"),
  ]);
  return certain ? found[0] : undefined;
}

if (parcels) {
  byId("parcel").oninput = listMatches;
  byId("parcel-search").onsubmit = (event) => {
    event.preventDefault();
    const parcel = listMatches();
    if (parcel === undefined) chooseNothing();
    else chooseParcel(parcel);
  };
}
byId("zoom-in").onclick = () => zoomBy(2);
byId("zoom-out").onclick = () => zoomBy(0.5);
byId("zoom-all").onclick = () => zoomBy(0);
byId("layer").onchange = showLayer;
byId("system").onchange = showSystem;
byId("print").onclick = () => window.print();
byId("back").onclick = () => {
  [document.querySelector("main").hidden, byId("extract").hidden] = [false, true];
  draw();
  byId("explorer").scrollIntoView();
};
window.onresize = draw;

for (const [name, { title, stops }] of Object.entries(layers)) {
  if (stops) byId("layer").append(element("option", { value: name }, title));
  if (name === "intensity") byId("layer").append(element("option", { value: "zones" }, words.zones));
}
data.systems.forEach(({ name }, index) => byId("system").append(element("option", { value: index }, name)));
byId("layer").value = data.main;
[byId("still").hidden, byId("explorer").hidden] = [true, false];
showSystem();
showLayer();
