"""Each file of a result that is a layer, with its name in the legend and its style."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ...language import Capitalised, say
from ...mapping.parcels import FIELDS as PARCEL_FIELDS
from ...mapping.planning import main_map
from ...options.columns import COLUMNS, LOAD_COLUMNS, OWN_PGA
from ...options.groups.method import MethodOptions
from ...options.maps import MAPS
from ...seismic.codes.code import Code
from ...sites.methods import method_named
from .. import colours
from ..findings import Findings, map_title, number, unit_suffix
from ..findings.run import stops_of
from ..findings.words import in_order
from ..sheet import legend
from . import fields, symbols
from .markup import DOCTYPE, VERSION, field, quoted, tag, text_tag
from .symbols import Category, Symbol

_BOREHOLE_TIP = (*LOAD_COLUMNS, "intensity", "delta_i", "vs30", "rigidity", "f0", "depth", "water_depth", "flags")
_PARCEL_TIP = (*LOAD_COLUMNS, "intensity_max", "intensity_mean", "p_higher_class", "fa", "fv", "covered")
_ZONE_TIP = (*LOAD_COLUMNS, "zone", "osr_intensity", "vs30", "fa", "fv", "area_m2")
_IN_POINTS = ("intensity", "delta_i", "p_higher_class", "zone", "osr_intensity")  # how such fields' names begin
_FEW, _MANY = 60, 1000  # boreholes: past these their labels, and then their dots, are smaller
_PARCEL_INK = "#4d3319"


class Layer(NamedTuple):
    file: str
    title: str
    kind: str  # raster, point, line, polygon or table
    style: str  # as XML
    visible: bool = True

    @property
    def is_labelled(self) -> bool:
        return "<labeling" in self.style

    def qml(self) -> str:
        return DOCTYPE + tag("qgis", self.style, version=VERSION, labelsEnabled=self.is_labelled) + "\n"


class MapFacts(NamedTuple):
    """What the styles need beyond the files themselves."""

    titles: dict[str, str]  # of the maps that were written, the load's first
    stops: dict[str, colours.Stops]
    governing: str | None  # a borehole's id
    opacity: float
    code: Code | None  # none without a load
    is_poor: bool = False
    parcel_name: str = ""  # the field


def _described(names: Sequence[str], tip: Sequence[str], code: Code | None, title: str = "", **headings: str) -> str:
    """With the load in the code's own terms."""
    if code:
        headings["site_class"] = str(Capitalised(code.class_title))
        tip = [name for name in tip if code.by_intensity or not name.startswith(_IN_POINTS)]
    return fields.described(names, tip, title, **headings)


def raster(name: str, title: str, facts: MapFacts, visible: bool) -> Layer:
    stops, opacity = facts.stops[name], facts.opacity
    if name == "site_class" and facts.code:
        style = symbols.palette(stops, facts.code.classes, opacity) + fields.class_tip(title, facts.code.classes)
        return Layer(f"{name}.tif", title, "raster", style, visible)
    digits = 1 if name == "intensity" else MAPS[name].digits
    labels = [number(value, digits) + unit_suffix(name, " ") for value, _ in stops]
    return Layer(
        f"{name}.tif", title, "raster", symbols.ramp(stops, labels, opacity) + fields.raster_tip(name, title), visible
    )


def table(path: Path, title: str) -> Layer:
    return Layer(path.name, title, "table", fields.described(fields.names_in(path)))


def _name_over_value(name: str) -> str:
    return f"concat(\"id\", '\\n' || {fields.rounded(field(name), name)})"


def boreholes(path: Path, code: Code | None, governing: str | None, value: str) -> Layer:
    if path.suffix.lower() != ".gpkg":
        return table(path, say("Boreholes"))
    names, count = fields.names_in(path), len(fields.query(path, "select rowid from {table}"))
    dot = symbols.marker(legend.BOREHOLE_MM if count <= _MANY else 0.8, legend.BOREHOLE)
    rules = [Category("", say("Borehole"), Symbol("marker", [dot]))]
    if governing is not None and code and code.by_intensity:
        rings = [symbols.marker(legend.GOVERNING_MM, None, *ring) for ring in (("#ffffff", 0.8), ("#000000", 0.35))]
        rules.append(
            Category(f'"id" = {quoted(governing)}', say("Governing borehole"), Symbol("marker", [*rings, dot]))
        )
    label = _name_over_value(value) if value in names else field("id")
    labels = symbols.point_labels(label, 7.5 if count <= _FEW else 6.5)
    style = symbols.by_rule(rules) + labels + _described(names, _BOREHOLE_TIP, code, "id", pga_adopted=OWN_PGA.heading)
    return Layer(path.name, say("Boreholes"), "point", style)


def stations(path: Path) -> Layer:
    """Coloured by f0, or by the measured increment. One whose peak is not to be trusted is hollow."""
    names = fields.names_in(path)
    name, ramp_name = ("f0", "soil") if "f0" in names else ("delta_i_measured", "increment")
    trusted = " and ".join(f"lower({field(each)}) in ('true', '1')" for each in ("reliable", "clear") if each in names)
    values = [value for (value,) in fields.query(path, f"select {name} from {{table}} where {name} is not null")]
    stops = colours.stops(ramp_name, min(values, default=1.0), max(values, default=1.0))
    levels = np.array([value for value, _ in stops])
    edges = [-1e9, *((levels[1:] + levels[:-1]) / 2).tolist(), 1e9]
    rules = []
    for (level, fill), low, high in zip(stops, edges, edges[1:]):
        within = f"{field(name)} >= {low!r} and {field(name)} < {high!r}"
        mark = Symbol("marker", [symbols.marker(4, fill, "#000000", shape="triangle")])
        rules.append(Category(f"{within} and {trusted}" if trusted else within, f"≈ {number(level, 2)}", mark))
    hollow = Symbol("marker", [symbols.marker(4, None, "#555555", 0.3, "triangle")])
    rules.append(Category("ELSE", say("No value to rely on"), hollow))
    tip = ("f0", "a0", "reliable", "clear", "delta_i_measured", "flags")
    style = symbols.by_rule(rules) + symbols.point_labels(_name_over_value(name), 8)
    style += fields.described(names, tip, "id", id=say("Station"))
    return Layer(path.name, say("Stations: {quantity}", quantity=COLUMNS[name].heading), "point", style)


def _suggested(path: Path, facts: MapFacts) -> Layer:
    names = fields.names_in(path)
    mark = Symbol(
        "marker", [symbols.marker(legend.SUGGESTED_MM, legend.SUGGESTED, "#000000", 0.3, "equilateral_triangle")]
    )
    labels = symbols.point_labels('to_int("rank")', 9, priority=10)
    tip = [name for name in names if name not in ("x", "y")]
    return Layer(
        path.name, say("Suggested boreholes"), "point", symbols.single(mark) + labels + fields.described(names, tip)
    )


def _parcels(path: Path, facts: MapFacts) -> Layer:
    """The user's own fields keep their names."""
    names = fields.names_in(path)
    ours = [name for name in PARCEL_FIELDS if name in names]
    outline = symbols.single(Symbol("fill", [symbols.area(None, _PARCEL_INK, 0.15)]))
    title = facts.parcel_name if facts.parcel_name in names else ""
    return Layer(path.name, say("Parcels"), "polygon", outline + _described(ours, _PARCEL_TIP, facts.code, title))


def _by_intensity(facts: MapFacts) -> bool:
    return bool(facts.code and facts.code.by_intensity)


def _classes(path: Path, facts: MapFacts) -> Layer:
    """Of whole points or of site classes. Those that the code goes by are on show."""
    of_points = path.stem == "classes"
    outline = symbols.single(symbols.cased_outline(colours.OUTLINE, colours.OUTLINE_MM))
    labels = symbols.zone_labels('to_int("intensity_class")' if of_points else field("site_class"))
    style = outline + labels + _described(fields.names_in(path), _ZONE_TIP, facts.code)
    title = say("Whole-point zones") if of_points else say("Zones of site classes")
    return Layer(path.name, title, "polygon", style, visible=of_points == _by_intensity(facts))


def _doubtful(path: Path, facts: MapFacts) -> Layer:
    style = symbols.single(symbols.hatching()) + fields.described(fields.names_in(path))
    return Layer(path.name, say("Doubtful ground"), "polygon", style)


def _zones(path: Path, facts: MapFacts) -> Layer:
    bands = fields.query(path, "select distinct zone, (intensity_min + intensity_max) / 2 from {table} order by 2 desc")
    fills = {label: colours.colour_at(colours.INTENSITY, middle) for label, middle in bands}
    categories = [
        Category(label, label, Symbol("fill", [symbols.area(fill, "#3c3c3c", 0.1, 0.43)]))
        for label, fill in fills.items()
    ]
    style = symbols.by_value("zone", categories) + text_tag("layerOpacity", facts.opacity)
    style += _described(fields.names_in(path), _ZONE_TIP, facts.code)
    title = _doubted(say("Intensity zones, MSK-64 points"), facts)
    return Layer(path.name, title, "polygon", style, visible=_by_intensity(facts) and "intensity" not in facts.titles)


def _doubted(title: str, facts: MapFacts) -> str:
    return say("{title} (very uncertain: see the report)", title=title) if facts.is_poor else title


def of_a_map(folder: Path, facts: MapFacts, files: list[str]) -> list[Layer]:
    """From the top down. The colours on show are last, so that any other map that is switched on covers them."""
    has_zones, by_intensity = "zones.gpkg" in files, _by_intensity(facts)
    on_show = "intensity" if has_zones and by_intensity else main_map(facts.titles, by_intensity)
    marks = {
        "suggested.gpkg": _suggested,
        "parcels.gpkg": _parcels,
        "classes.gpkg": _classes,
        "site_classes.gpkg": _classes,
        "doubtful.gpkg": _doubtful,
    }
    layers = [boreholes(folder / "boreholes.gpkg", facts.code, facts.governing, on_show)]
    layers += [styled(folder / file, facts) for file, styled in marks.items() if file in files]
    layers.sort(key=lambda layer: not layer.visible)
    layers += [raster(name, title, facts, visible=False) for name, title in facts.titles.items() if name != on_show]
    if has_zones:
        layers.append(_zones(folder / "zones.gpkg", facts))
    if on_show in facts.titles:
        layers.append(raster(on_show, _doubted(facts.titles[on_show], facts), facts, visible=True))
    return layers


def of_findings(findings: Findings, folder: Path) -> list[Layer]:
    run = findings.run
    written = in_order(run.written)
    facts = MapFacts(
        titles={name: findings.map_title(name) for name in written},
        stops={name: findings.stops(name) for name in written},
        governing=str(run.envelope.governing_borehole) if run.envelope else None,
        opacity=findings.opacity,
        code=run.code if findings.has_load else None,
        is_poor=findings.has_load and findings.reliability == "poor",
        parcel_name=(run.parcels.naming.number or "") if run.parcels else "",
    )
    return of_a_map(folder, facts, [path.name for path in folder.iterdir()])


def of_a_record(record: Mapping[str, Any], out: Path) -> list[Layer]:
    """For a finished run of `map`, which may have been asked for no styles, or of `points`."""
    method = method_named(record["options"]["method"], MethodOptions())
    code = Code(record["load"]["code"], record["code"]) if record.get("load") else None
    governing = str(record["envelope"]["governing_borehole"]) if record["envelope"] else None
    if record["command"] == "points":
        return [boreholes(out, code, governing, main_map(MAPS, not code or code.by_intensity))]
    written = in_order(record["maps"])
    facts = MapFacts(
        titles={name: map_title(name, method, code) for name in written},
        stops={name: stops_of(name, record["maps"][name], code) for name in written},
        governing=governing,
        opacity=colours.OVER_BASEMAP if record["options"].get("basemap") else 1.0,
        code=code,
    )
    return of_a_map(out, facts, record["files"])


def write_styles(findings: Findings, folder: Path) -> None:
    for layer in of_findings(findings, folder):
        (folder / layer.file).with_suffix(".qml").write_text(layer.qml(), encoding="utf-8")
