"""What the engine needs of a GIS. A back end holds no science and no rules."""

from __future__ import annotations

import datetime
import math
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol, Union

from ..formats.tables.sheet import Cell
from ..language import say

if TYPE_CHECKING:
    from ..arrays import Array

Value = Union[str, int, float, bool, datetime.date, None]  # of a layer's field
Bounds = tuple[float, float, float, float]  # west, south, east, north

UNNAMED = "Custom CRS"


class Crs(NamedTuple):
    """Coordinates are always east then north, whatever order the CRS's authority prescribes."""

    wkt: str
    name: str
    code: str = ""  # such as EPSG:28423
    kind: str = "local"  # geographic, projected or local
    metres_per_unit: float = 1.0
    area: Bounds | None = None  # in degrees
    proj: str = ""  # as PROJ text, for comparing projections
    ellipsoid: tuple[float, float] = (0.0, 0.0)  # its semi-axes, m

    @property
    def has_own_shift(self) -> bool:
        """Whether it carries its datum's shift to WGS 84, as a full definition of an МСК does."""
        return self.wkt.startswith("BOUNDCRS")

    @property
    def may_lack_shift(self) -> bool:
        """A .prj file cannot hold a shift, so this is how an МСК comes back from one."""
        return self.kind != "local" and not self.code and not self.has_own_shift

    def __str__(self) -> str:
        if self.name == UNNAMED:
            return say("Custom CRS")
        if self.kind == "local":
            return say("Local site grid")
        return f"{self.name} ({self.code})" if self.code else self.name


LOCAL = Crs(
    'LOCAL_CS["Local site grid",UNIT["metre",1],AXIS["Easting",EAST],AXIS["Northing",NORTH]]', "Local site grid"
)


NO_GEOREFERENCE = (0.0, 1.0, 0.0, 0.0, 0.0, 1.0)


class Window(NamedTuple):
    column: int
    row: int
    width: int
    height: int


class Colours(NamedTuple):
    """A raster as a picture."""

    roles: Sequence[str]  # each band's, in GDAL's words: red, green, blue, alpha, gray, palette, undefined
    palette: Array | None  # (n, 4) RGBA
    is_bytes: bool
    nodata: float | None
    # (band from 1, window, width, height) to the window's nearest cells at that size, as stored; NaN for no data
    read: Callable[[int, Window, int, int], Array]


class Raster(NamedTuple):
    width: int
    height: int
    bands: int
    geotransform: Sequence[float]  # in GDAL's order
    crs: str | None
    unit: str
    # (column, row, width, height) to floats, with scale and offset applied and NaN for no data
    read: Callable[[int, int, int, int], Array]
    close: Callable[[], None]
    description: str = ""  # the band's, and any tag about units
    has_palette: bool = False
    colours: Colours | None = None
    scale: float = 1.0
    offset: float = 0.0
    control_points: Sequence[tuple[float, float, float, float]] = ()  # column, row, x and y
    control_crs: str | None = None


class VectorLayer(NamedTuple):
    name: str  # empty if it is the only one in its source
    crs: str | None
    attributes: dict[str, list[Value]]
    geometries: list[bytes | None]  # one a feature: flat, straight-edged, little-endian WKB
    is_selection: bool = False  # only some of the layer's features, chosen on purpose


class PolygonLayer(NamedTuple):
    name: str
    crs: str | None
    attributes: dict[str, list[Cell]]
    parts: list[tuple[int, list[Array]]]  # (feature, its rings as (n, 2) arrays), one entry a polygon


class Backend(Protocol):
    """A source is a path (with an optional “|layername=…”) or an object native to the back end."""

    def crs(self, definition: Any) -> Crs | None:
        """None if it is not a CRS."""

    def transform(self, xy: Array, source: Crs, target: Crs) -> Array:
        """Points as an (n, 2) array; NaN for those that have no place in the target."""

    def knows_shift(self, source: Crs, target: Crs) -> bool:
        """Whether a true transformation joins the two datums, and not only the guess that they coincide."""

    def read_layers(self, source: Any, encoding: str | None) -> list[VectorLayer]:
        """Every vector or attribute-only layer of a source."""

    def open_raster(self, source: Any) -> Raster | None:
        """None if it is not a raster."""

    def write_cog(self, source: Path, target: Path, options: Mapping[str, str]) -> None:
        """Copy a raster with GDAL's COG driver. OSError if that fails."""

    def polygonize(self, source: Path) -> dict[int, bytes]:
        """For each non-zero value of an integer raster, its cells as one valid multipolygon in WKB."""

    def write_features(
        self,
        path: Path,
        layer: str,
        geometries: Sequence[bytes | None],
        columns: Mapping[str, Sequence[Any] | Array],
        crs: Crs,
    ) -> None:
        """Add a layer of WKB geometries to a GeoPackage, made if need be. A column is an array, or a list of values."""


_DATUM_TERMS = ("towgs84", "datum", "nadgrids", "ellps", "a", "b", "rf", "f", "R", "type", "no_defs", "wktext")


def _projection_terms(crs: Crs) -> dict[str, str]:
    terms = (term.lstrip("+").partition("=") for term in crs.proj.split())
    return {name: value for name, _, value in terms if name not in _DATUM_TERMS}


def _same_term(name: str, first: str, second: str) -> bool:
    """To about a centimetre on the ground, since programs round a definition differently."""
    try:
        tolerance = {"x_0": 0.01, "y_0": 0.01, "k": 1e-9, "k_0": 1e-9, "to_meter": 1e-9}.get(name, 1e-7)
        return math.isclose(float(first), float(second), abs_tol=tolerance)
    except ValueError:
        return first == second


def are_twins(first: Crs, second: Crs) -> bool:
    """Whether they are one system, of which at least one copy has lost its datum's shift."""
    if not (first.may_lack_shift or second.may_lack_shift) or not first.proj:
        return False
    ours, theirs = _projection_terms(first), _projection_terms(second)
    return (
        ours.keys() == theirs.keys()
        and all(_same_term(name, ours[name], theirs[name]) for name in ours)
        and math.dist(first.ellipsoid, second.ellipsoid) < 0.01
    )


def reproject(backend: Backend, xy: Array, source: Crs, target: Crs) -> Array:
    """Points in another CRS. One with its own shift to WGS 84, as МСК has, goes by way of WGS 84.

    Asked to go straight to another datum, PROJ may ignore the shift, which is tens of metres.
    """
    if source == target or are_twins(source, target):
        return xy
    if (source.has_own_shift or target.has_own_shift) and (hub := backend.crs("EPSG:4326")):
        return backend.transform(backend.transform(xy, source, hub), hub, target)
    return backend.transform(xy, source, target)
