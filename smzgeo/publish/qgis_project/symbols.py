"""Symbols, renderers and labels. Sizes are in mm, and type in points."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from .. import colours
from .markup import colour, settings, tag

_CLEAR = "0,0,0,0"
_OVER_A_POINT, _ALONG_A_LINE, _LEVEL_WITHIN, _AROUND_A_POINT = 1, 2, 4, 6  # QGIS's placements of a label
# The middle of each part of a zone that lies 2 mm or more from its edge. QGIS's own placement labels slivers, over
# their neighbours, and can miss a large zone with holes.
_ROOMY_PLACES = (
    "collect_geometries(array_filter(array_foreach(generate_series(1, num_geometries($geometry)), "
    "with_variable('part', geometry_n($geometry, @element), if(area(@part) < (0.003 * @map_scale) ^ 2, NULL, "
    "with_variable('middle', pole_of_inaccessibility(@part, 0.0005 * @map_scale), "
    "if(distance(@middle, boundary(@part)) >= 0.002 * @map_scale, @middle, NULL))))), @element is not NULL))"
)


class Symbol(NamedTuple):
    kind: str  # marker, line or fill
    parts: Sequence[str]  # from the bottom up

    def xml(self, name: object = "") -> str:
        return tag("symbol", *self.parts, name=name, type=self.kind, alpha=1, clip_to_extent=1)


class Category(NamedTuple):
    value: str  # of the field; for rules, the expression that selects it
    label: str
    symbol: Symbol


def _part(kind: str, *inner: str, **properties: object) -> str:
    return tag("layer", settings(properties), *inner, class_=kind, enabled=1)


def marker(size: float, fill: str | None, edge: str = "#ffffff", width: float = 0.2, shape: str = "circle") -> str:
    inside = colour(fill) if fill else _CLEAR
    return _part("SimpleMarker", name=shape, size=size, color=inside, outline_color=colour(edge), outline_width=width)


def line(ink: str, width: float) -> str:
    return _part("SimpleLine", line_color=colour(ink), line_width=width, joinstyle="round")


def cased_outline(ink: str, width: float) -> Symbol:
    """On a pale edging, so that it shows on dark colours too."""
    return Symbol("fill", [line(colours.CASING, 2 * width), line(ink, width)])


def area(fill: str | None, edge: str = "#000000", width: float = 0.0, edge_opacity: float = 1.0) -> str:
    return _part(
        "SimpleFill",
        color=colour(fill) if fill else _CLEAR,
        style="solid" if fill else "no",
        outline_color=colour(edge, edge_opacity),
        outline_width=width,
        outline_style="solid" if width else "no",
        joinstyle="round",
    )


def hatching() -> Symbol:
    """Doubtful ground, as on the sheet."""
    stroke = Symbol("line", [line(colours.CASING, 3 * colours.HATCH_MM), line(colours.HATCH, colours.HATCH_MM)])
    lines = _part(
        "LinePatternFill", stroke.xml("@0@0"), angle=45, distance=colours.HATCH_SPACING_MM, distance_unit="MM"
    )
    return Symbol("fill", [lines, area(None, colours.HATCH, colours.HATCH_MM)])


def _numbered(categories: Sequence[Category]) -> str:
    return tag("symbols", *(each.symbol.xml(index) for index, each in enumerate(categories)))


def single(symbol: Symbol) -> str:
    return tag("renderer-v2", tag("symbols", symbol.xml(0)), type="singleSymbol")


def by_value(name: str, categories: Sequence[Category]) -> str:
    listed = (
        tag("category", value=each.value, label=each.label, symbol=index, render="true")
        for index, each in enumerate(categories)
    )
    return tag("renderer-v2", tag("categories", *listed), _numbered(categories), type="categorizedSymbol", attr=name)


def by_rule(categories: Sequence[Category]) -> str:
    rules = (
        tag("rule", key=f"rule{index}", filter=each.value, label=each.label, symbol=index)
        for index, each in enumerate(categories)
    )
    return tag("renderer-v2", tag("rules", *rules, key="rules"), _numbered(categories), type="RuleRenderer")


def ramp(stops: colours.Stops, labels: Sequence[str], opacity: float) -> str:
    low, high = stops[0][0], stops[-1][0]
    items = (
        tag("item", value=value, color=code, alpha=255, label=label) for (value, code), label in zip(stops, labels)
    )
    shader = tag(
        "colorrampshader",
        *items,
        tag("rampLegendSettings", useContinuousLegend=0),
        colorRampType="INTERPOLATED",
        classificationMode=2,
        clip=0,
        minimumValue=low,
        maximumValue=high,
    )
    renderer = tag(
        "rasterrenderer",
        tag("rastershader", shader),
        type="singlebandpseudocolor",
        band=1,
        opacity=opacity,
        alphaBand=-1,
        classificationMin=low,
        classificationMax=high,
    )
    return tag("pipe", renderer)


def palette(stops: colours.Stops, labels: Sequence[str], opacity: float) -> str:
    entries = (
        tag("paletteEntry", value=value, color=code, alpha=255, label=label)
        for (value, code), label in zip(stops, labels)
    )
    renderer = tag(
        "rasterrenderer", tag("colorPalette", *entries), type="paletted", band=1, opacity=opacity, alphaBand=-1
    )
    return tag("pipe", renderer)


def _labeling(expression: str, size: float, bold: bool, ink: str, backing: str, placing: str, rendering: str) -> str:
    lettering = tag(
        "text-style",
        backing,
        fieldName=expression,
        isExpression=1,
        allowHtml=0,
        fontSize=size,
        fontSizeUnit="Point",
        fontWeight=75 if bold else 50,
        namedStyle="Bold" if bold else "",
        textColor=colour(ink),
        textOpacity=1,
        multilineHeight=0.9,
    )
    lines = tag("text-format", multilineAlign=1)
    return tag("labeling", tag("settings", lettering, lines, placing, rendering), type="simple")


def point_labels(expression: str, size: float, priority: int = 5) -> str:
    halo = tag(
        "text-buffer",
        bufferDraw=1,
        bufferSize=0.6,
        bufferSizeUnits="MM",
        bufferColor=colour("#ffffff"),
        bufferOpacity=0.8,
    )
    placing = tag("placement", placement=_AROUND_A_POINT, dist=0.4, distUnits="MM", offsetType=1, priority=priority)
    return _labeling(expression, size, False, "#111111", halo, placing, tag("rendering", drawLabels=1, obstacle=1))


def plan_labels(expression: str, kind: str, ink: str) -> str:
    """A base map's names, which give way to every other label."""
    placement = {"point": _AROUND_A_POINT, "line": _ALONG_A_LINE, "polygon": _LEVEL_WITHIN}[kind]
    placing = tag("placement", placement=placement, placementFlags=10, priority=1)
    return _labeling(expression, 6, False, ink, "", placing, tag("rendering", drawLabels=1, obstacle=0))


def zone_labels(expression: str) -> str:
    """A bold figure in a white circle, in each part of a zone that has room for one."""
    circle = tag(
        "background",
        shapeDraw=1,
        shapeType=3,
        shapeSizeType=1,
        shapeSizeX=6,
        shapeSizeY=6,
        shapeSizeUnit="MM",
        shapeFillColor=colour("#ffffff"),
        shapeBorderColor=colour("#000000"),
        shapeBorderWidth=0.3,
        shapeBorderWidthUnit="MM",
        shapeOpacity=1,
    )
    placing = tag(
        "placement",
        placement=_OVER_A_POINT,
        quadOffset=4,
        priority=10,
        geometryGenerator=_ROOMY_PLACES,
        geometryGeneratorEnabled=1,
        geometryGeneratorType="PointGeometry",
    )
    rendering = tag("rendering", drawLabels=1, labelPerPart=1, displayAll=1, obstacle=0, zIndex=1)
    as_wide_as_the_circle = f"'\xa0' || {expression} || '\xa0'"  # QGIS makes room for the text alone
    return _labeling(as_wide_as_the_circle, 11, True, "#000000", circle, placing, rendering)
