"""What the engine needs of a GIS. A back end holds no science and no rules."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol

from ..formats.tables.sheet import Cell, Sheet

if TYPE_CHECKING:
    from ..arrays import Array


class Crs(NamedTuple):
    """Coordinates are always east then north, whatever order the CRS's authority prescribes."""

    wkt: str
    name: str
    code: str = ""  # such as EPSG:28423
    kind: str = "local"  # geographic, projected or local
    metres_per_unit: float = 1.0
    area: tuple[float, float, float, float] | None = None  # west, south, east, north, in degrees

    def __str__(self) -> str:
        return f"{self.name} ({self.code})" if self.code else self.name


LOCAL = Crs(
    'LOCAL_CS["Local site grid",UNIT["metre",1],AXIS["Easting",EAST],AXIS["Northing",NORTH]]', "Local site grid"
)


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

    def read_xls(self, path: Path) -> list[Sheet]: ...

    def read_features(self, source: Any, encoding: str | None) -> list[Sheet]:
        """Every point or attribute-only layer of a source."""

    def read_polygons(self, source: Any, encoding: str | None) -> list[PolygonLayer]: ...

    def open_raster(self, source: Any) -> Raster | None:
        """None if it is not a raster."""

    def write_cog(self, source: Path, target: Path, options: Mapping[str, str]) -> None:
        """Copy a raster with GDAL's COG driver. OSError if that fails."""

    def polygonize(self, source: Path) -> dict[int, bytes]:
        """For each non-zero value of an integer raster, its cells as one valid multipolygon in WKB."""

    def write_features(
        self, path: Path, layer: str, geometries: Sequence[bytes], columns: Mapping[str, Sequence[Any]], crs: Crs
    ) -> None:
        """A GeoPackage of WKB points or multipolygons. A column is a float array, or a list of text and None."""


def reproject(backend: Backend, xy: Array, source: Crs, target: Crs) -> Array:
    """Points in another CRS. One with its own shift to WGS 84, as МСК has, goes by way of WGS 84.

    Asked to go straight to another datum, PROJ may ignore the shift, which is tens of metres.
    """
    if any(each.wkt.startswith("BOUNDCRS") for each in (source, target)) and (hub := backend.crs("EPSG:4326")):
        return backend.transform(backend.transform(xy, source, hub), hub, target)
    return backend.transform(xy, source, target)
