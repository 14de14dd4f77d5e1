"""The sheet of map.pdf as a print layout: a live map, scale bar and north arrow among editable labels and shapes."""

from __future__ import annotations

import base64
import uuid
from collections.abc import Sequence

from ...geo.backend import Crs
from ...language import say
from ..sheet.page import Box, Label, Page, Shape
from . import symbols
from .markup import crs_tag, literal, tag, text_tag
from .symbols import Symbol

# QGIS's numbers for the kinds of item, the shapes, and Qt's for alignment.
_PAGE, _MAP, _PICTURE, _LABEL, _SHAPE, _SCALE_BAR = 65638, 65639, 65640, 65641, 65643, 65646
_SHAPES = {"ellipse": 0, "rectangle": 1, "hatch": 1, "triangle": 2}
_ALIGN, _TOP = {"left": 1, "right": 2, "center": 4}, 32
_CROSSES, _TICKS_INSIDE, _OUTSIDE, _UPRIGHT, _HIDDEN = 1, 2, 1, 1, 3
_SLACK = 1.15  # of a label's box, lest another font wrap its lines again
_ARROW = (
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 45 110">'
    '<path d="M22.5 2 44 108 22.5 86 1 108z" fill="#000" stroke="#fff" stroke-width="2"/></svg>'
)


def _uuid(name: object) -> str:
    return f"{{{uuid.uuid5(uuid.NAMESPACE_OID, f'smzgeo {name}')}}}"


def _item(kind: int, order: int, box: Box, *children: str, **attributes: object) -> str:
    place = f"{box.x:.3f},{box.y:.3f},mm"
    usual = {
        "uuid": _uuid(order),
        "position": place,
        "positionOnPage": place,
        "size": f"{box.width:.3f},{box.height:.3f},mm",
        "zValue": order,
        "visibility": 1,
        "frame": "false",
        "background": "false",
    }
    return tag("LayoutItem", *children, type=kind, **{**usual, **attributes}) + "\n"


def _font(element: str, size: float, bold: bool = False) -> str:
    return tag(element, description=f"DejaVu Sans,{size:.2f},-1,5,{75 if bold else 50},0,0,0,0,0", style="")


def _colour(element: str, code: str, alpha: int = 255) -> str:
    red, green, blue = bytes.fromhex(code[1:7])
    return tag(element, red=red, green=green, blue=blue, alpha=alpha)


def _lettering(size: float) -> str:
    return tag("text-style", fontSize=size, fontSizeUnit="Point", fontWeight=50, textColor="0,0,0,255", textOpacity=1)


def _grid(page: Page, interval: float) -> str:
    sides = {f"{side}AnnotationPosition": _OUTSIDE for side in ("left", "bottom")}
    sides |= {f"{side}AnnotationDisplay": _HIDDEN for side in ("right", "top")}
    return tag(
        "ComposerMapGrid",
        tag("lineStyle", Symbol("line", [symbols.line("#000000", 0.12)]).xml()),
        _lettering(7.5 * page.type_scale),
        name=say("Coordinate grid"),
        uuid=_uuid("grid"),
        show=1,
        gridStyle=_CROSSES,
        crossLength=1.5 * page.type_scale,
        intervalX=interval,
        intervalY=interval,
        gridFrameStyle=_TICKS_INSIDE,
        gridFrameWidth=1.5 * page.type_scale,
        gridFramePenThickness=0.12,
        showAnnotation=1,
        annotationPrecision=0,
        frameAnnotationDistance=1,
        leftAnnotationDirection=_UPRIGHT,
        **sides,
    )


def _map(page: Page, crs: Crs, layers: Sequence[str]) -> str:
    """Its layers are fixed, so that a map switched on in the window does not come under this legend."""
    west, south, east, north = page.view.extent
    return _item(
        _MAP,
        1,
        page.view.frame,
        _colour("FrameColor", "#000000"),
        tag("Extent", xmin=west, ymin=south, xmax=east, ymax=north),
        tag("crs", crs_tag(crs)),
        tag("LayerSet", *(text_tag("Layer", identifier) for identifier in layers)),
        _grid(page, page.grid_interval) if page.grid_interval else "",
        id=say("Map"),
        frame="true",
        outlineWidthM="0.3,mm",
        keepLayerSet="true",
        drawCanvasItems="false",
    )


def _scale_bar(page: Page) -> str:
    (bar, metres), unit = page.scale_bar, page.type_scale
    in_km = metres >= 1000
    return _item(
        _SCALE_BAR,
        2,
        Box(bar.x - 3 * unit, bar.y - 5.5 * unit, bar.width + 11 * unit, bar.height + 7 * unit),
        _colour("BackgroundColor", "#ffffff", 224),
        _lettering(8 * unit),
        tag("fillSymbol1", Symbol("fill", [symbols.area("#000000")]).xml()),
        tag("fillSymbol2", Symbol("fill", [symbols.area("#ffffff")]).xml()),
        tag("lineSymbol", Symbol("line", [symbols.line("#000000", 0.2)]).xml()),
        id=say("Scale bar"),
        background="true",
        mapUuid=_uuid(1),
        style="Single Box",
        numSegments=2,
        numSegmentsLeft=0,
        unitType="km" if in_km else "meters",
        numUnitsPerSegment=metres / 2 / (1000 if in_km else 1),
        numMapUnitsPerScaleBarUnit=1,
        unitLabel=say("km") if in_km else say("m"),
        height=bar.height,
        labelBarSpace=unit,
        boxContentSpace=unit,
    )


def _north_arrow(page: Page) -> str:
    picture = "base64:" + base64.b64encode(_ARROW.encode()).decode()
    box = page.north_arrow
    return _item(_PICTURE, 3, box, id=say("North arrow"), file=picture, mode=0, mapUuid=_uuid(1), northMode=0)


def _shape(order: int, shape: Shape) -> str:
    symbol = (
        symbols.hatching() if shape.kind == "hatch" else Symbol("fill", [symbols.area(shape.fill, width=shape.line)])
    )
    # The border lies over the whole sheet, and would take every click.
    is_frame = shape.fill is None and shape.kind == "rectangle"
    locked = "true" if is_frame else "false"
    return _item(_SHAPE, order, shape.box, symbol.xml(), shapeType=_SHAPES[shape.kind], positionLock=locked)


def _label(order: int, label: Label) -> str:
    box = label.box
    slack = box.width * (_SLACK - 1)
    shift = {"left": 0, "center": slack / 2, "right": slack}[label.align]
    return _item(
        _LABEL,
        order,
        Box(box.x - shift, box.y, box.width + slack, box.height + 1),
        _font("LabelFont", label.size, label.bold),
        _colour("FontColor", label.colour),
        labelText=literal(label.text),
        htmlState=0,
        marginX=0,
        marginY=0,
        halign=_ALIGN[label.align],
        valign=_TOP,
    )


def layout(page: Page, crs: Crs, layers: Sequence[str]) -> str:
    """`layers` are the ids of those on the map, from the top down."""
    paper = Symbol("fill", [symbols.area("#ffffff")]).xml()
    sheet = _item(_PAGE, 0, Box(0, 0, *page.size), paper, background="true")
    arrow, unit = page.north_arrow, page.type_scale
    over_arrow = Box(arrow.x - 3 * unit, arrow.y - 5.5 * unit, arrow.width + 6 * unit, 5 * unit)
    labels = [*page.labels, Label(over_arrow, say("N", context="north arrow"), 12 * unit, True, "center")]
    items = [_map(page, crs, layers), _scale_bar(page), _north_arrow(page)]
    for shape in page.shapes:
        items.append(_shape(len(items) + 1, shape))
    for label in labels:
        items.append(_label(len(items) + 1, label))
    pages = tag("PageCollection", paper, sheet)
    return tag("Layout", pages, *items, name=say("Map sheet"), units="mm", printResolution=300, worldFileMap=_uuid(1))
