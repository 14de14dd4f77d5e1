"""Opening the run's inputs through a back end, and keeping a checksum of each."""

from __future__ import annotations

import hashlib
from collections.abc import Iterable, Mapping
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from .. import limits
from ..errors import InputError, listing
from ..feedback import Feedback
from ..formats.tables.attribute_encoding import attribute_encoding
from ..formats.tables.encoding import decode
from ..formats.tables.files import SPREADSHEETS, read_bytes, read_spreadsheet
from ..formats.tables.sheet import Sheet
from ..survey.headers import quantity_named
from .backend import LOCAL, Backend, Crs, PolygonLayer, Raster
from .checksums import checksum


def split_layer(source: str) -> tuple[Path, str | None]:
    path, _, layer = source.partition("|layername=")
    return Path(path), layer or None


def label(source: Any) -> str:
    if isinstance(source, str):
        return Path(source).name
    name = getattr(source, "label", None)
    return name if isinstance(name, str) else type(source).__name__


class Sources(ExitStack):
    """A run's way to its inputs. Leaving it closes them."""

    def __init__(self, backend: Backend, feedback: Feedback, stamp: Mapping[str, Any] | None = None) -> None:
        super().__init__()
        self.backend, self.feedback, self.stamp = backend, feedback, stamp or {}
        self.inputs: list[dict[str, Any]] = []
        self.paths: list[Path] = []

    def note(self, role: str, source: Any, content: Iterable[bytes] = ()) -> None:
        """Record an input: a file by its bytes, a layer in memory by the content read from it."""
        name = source if isinstance(source, str) else getattr(source, "raster_path", None)
        if isinstance(name, str) and (path := split_layer(name)[0]).exists():
            self.paths.append(path.resolve())
            try:
                sha256 = checksum(path, self.feedback.check)
            except OSError as error:
                raise InputError(f"{path}: cannot be read: {error.strerror}.") from None
        else:
            digest = hashlib.sha256()
            for piece in content:
                digest.update(piece)
            sha256 = digest.hexdigest()
        self.inputs.append({"role": role, "name": label(source), "sha256": sha256})

    def _existing(self, source: str) -> Path:
        path = split_layer(source)[0]
        if not path.exists():
            raise InputError(f"{path}: no such file.")
        return path

    def crs(self, definition: Any, what: str) -> Crs:
        if isinstance(definition, str) and definition.strip().lower() == "local":
            return LOCAL
        if isinstance(definition, str) and definition.lower().endswith((".prj", ".wkt")):
            definition = decode(read_bytes(Path(definition), 1_000_000), None, definition)[0].strip()
        if isinstance(definition, int) or (isinstance(definition, str) and definition.strip().isdigit()):
            definition = f"EPSG:{definition}"
        crs = self.backend.crs(definition)
        if crs is None:
            raise InputError(
                f"{what}: unknown coordinate system “{str(definition)[:80]}”. "
                "Give a code such as EPSG:28423, PROJ or WKT text, a .prj file, or local."
            )
        return LOCAL if crs.kind == "local" else crs

    def sheets(self, role: str, source: Any, encoding: str | None) -> list[Sheet]:
        if not isinstance(source, str):
            sheets = self.backend.read_features(source, None)
        elif (path := self._existing(source)).suffix.lower() in SPREADSHEETS:
            sheets = read_spreadsheet(path, encoding, self.backend.read_xls, self.feedback.check, quantity_named)
            if layer := split_layer(source)[1]:
                sheets = [sheet for sheet in sheets if sheet.name == layer]
        else:
            limits.require(path.stat().st_size, limits.FILE_BYTES, "bytes", path.name)
            encoding = attribute_encoding(path, encoding, quantity_named)
            sheets = self.backend.read_features(source, encoding)
            for sheet in sheets:
                sheet.form += f", attributes in {encoding}" if encoding else ""
        self.note(role, source, (repr(row.cells).encode() for sheet in sheets for row in sheet.rows))
        return sheets

    def raster(self, role: str, source: Any) -> Raster | None:
        if isinstance(source, str):
            self._existing(source)
        raster = self.backend.open_raster(source)
        if raster:
            self.callback(raster.close)
            self.note(role, source)
        return raster

    def polygons(self, role: str, source: Any) -> PolygonLayer:
        encoding = attribute_encoding(self._existing(source), None, quantity_named) if isinstance(source, str) else None
        layers = [layer for layer in self.backend.read_polygons(source, encoding) if layer.parts]
        if not layers:
            raise InputError(f"{label(source)}: holds no polygons.")
        if len(layers) > 1:
            raise InputError(
                f"{label(source)}: holds several polygon layers: {listing([layer.name for layer in layers])}. "
                f'Choose one as "{label(source)}|layername={layers[0].name}".'
            )
        rings = (ring.tobytes() for _, rings in layers[0].parts for ring in rings)
        self.note(role, source, [repr(layers[0].attributes).encode(), *rings])
        return layers[0]

    def layer_crs(self, source: Any, definition: str | None, boreholes: Crs) -> Crs:
        """The CRS of a raster or polygon layer that is to be laid over the boreholes."""
        crs = self.crs(definition, label(source)) if definition else None
        if boreholes is LOCAL:
            if crs not in (None, LOCAL):
                raise InputError(
                    f"{label(source)}: cannot be placed on a local site grid, being in {crs}. "
                    "Give the boreholes' real CRS with --crs, or the hazard as a number."
                )
            return LOCAL
        if crs is None or crs is LOCAL:
            raise InputError(
                f"{label(source)}: has no CRS. Assign one in QGIS (Assign projection), or with "
                "“gdal_translate -a_srs EPSG:4326 in out.tif” or “ogr2ogr -a_srs EPSG:4326 out.gpkg in”."
            )
        return crs
