"""Opening the run's inputs through a back end, and keeping a checksum of each."""

from __future__ import annotations

import hashlib
from collections.abc import Iterable, Mapping
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from .. import limits
from ..arrays import Array
from ..errors import InputError, listing
from ..feedback import Feedback
from ..formats.tables.encoding import decode
from ..formats.tables.files import is_spreadsheet, read_bytes, read_sheets
from ..formats.tables.sheet import Sheet
from ..language import Text, say
from ..survey.headers import quantity_named
from .backend import LOCAL, NO_GEOREFERENCE, Backend, Crs, PolygonLayer, Raster, VectorLayer, are_twins
from .checksums import checksum
from .crs import datums
from .features import as_polygons, as_sheets
from .file_kinds import is_netcdf_in_degrees, layer_encoding, refuse_a_register, tables_in
from .names import label, readable, split_layer

__all__ = ["Sources", "label", "split_layer"]

_NO_CRS = "undefined geographic srs"  # what older GDAL writes into a GeoPackage that has none


def _content(layers: Iterable[VectorLayer]) -> Iterable[bytes]:
    for layer in layers:
        yield repr(layer.attributes).encode()
        yield from filter(None, layer.geometries)


def _fits_the_globe(raster: Raster) -> bool:
    left, width, _, top, _, height = raster.geotransform
    # To the cells' centres: a global grid's edges overhang the poles.
    xs, ys = (
        (left + width * at for at in (0.5, raster.width - 0.5)),
        (top + height * at for at in (0.5, raster.height - 0.5)),
    )
    return tuple(raster.geotransform) != NO_GEOREFERENCE and max(map(abs, xs)) < 360.1 and max(map(abs, ys)) < 90.1


def only_polygon_layer(names: list[str], source: Any) -> None:
    """Refuse a source unless exactly one of its layers, as named here, holds polygons."""
    if not names:
        raise InputError(Text("{file}: holds no polygons.", file=label(source)))
    if len(names) > 1:
        message = Text('{file}: holds several polygon layers: {names}. Choose one as "{file}|layername={first}".')
        raise InputError(message.format(file=label(source), names=listing(names), first=names[0]))


class Sources(ExitStack):
    """A run's way to its inputs. Leaving it closes them."""

    def __init__(self, backend: Backend, feedback: Feedback, stamp: Mapping[str, Any] | None = None) -> None:
        super().__init__()
        self.backend, self.feedback, self.stamp = backend, feedback, stamp or {}
        self.inputs: list[dict[str, Any]] = []
        self.paths: list[Path] = []
        # How the boreholes were given, once they are placed: inputs that do not say are taken to be given alike.
        self.survey_crs: Crs | None = None
        self.survey_centre: Array | None = None  # (1, 2), in that CRS
        self.survey_north_first = False
        self._with_shift: list[Crs] = []

    def note(self, role: str, source: Any, content: Iterable[bytes] = ()) -> None:
        """Record an input: a file by its bytes, a layer in memory by the content read from it."""
        name = source if isinstance(source, str) else getattr(source, "raster_path", None)
        if isinstance(name, str) and (path := split_layer(name)[0]).exists():
            self.paths.append(path.resolve())
            try:
                sha256 = checksum(path, self.feedback.check)
            except OSError as error:
                message = Text("{path}: cannot be read: {cause}.", path=readable(str(path)), cause=error.strerror)
                raise InputError(message) from None
        else:
            digest = hashlib.sha256()
            for piece in content:
                digest.update(piece)
            sha256 = digest.hexdigest()
        self.inputs.append({"role": role, "name": label(source), "sha256": sha256})

    def _existing(self, source: str) -> Path:
        path = split_layer(source)[0]
        if not path.exists():
            raise InputError(Text("{path}: no such file.", path=readable(str(path))))
        return path

    def crs(self, definition: Any, what: object) -> Crs:
        """`what` names the option or file that gave it. One that has lost its shift gets back that of its twin."""
        if isinstance(definition, str) and definition.strip().lower() == "local":
            return LOCAL
        if isinstance(definition, str) and definition.lower().endswith((".prj", ".wkt")):
            data = read_bytes(Path(definition), 1_000_000)
            definition = (decode(data, None, definition)[0] if b"\0" in data else readable(data)).strip("\ufeff \t\r\n")
        if isinstance(definition, int) or (isinstance(definition, str) and definition.strip().isdigit()):
            definition = f"EPSG:{definition}"
        crs = self.backend.crs(readable(definition) if isinstance(definition, str) else definition)
        if crs is None:
            message = Text(
                "{what}: unknown coordinate system “{definition}”. "
                "Give a code such as EPSG:28423, PROJ or WKT text, a .prj file, or local."
            )
            raise InputError(message.format(what=what, definition=readable(str(definition))[:80]))
        if crs.kind == "local":
            return LOCAL
        if crs.has_own_shift and crs not in self._with_shift:
            self._with_shift.append(crs)
        return next((twin for twin in self._with_shift if are_twins(crs, twin)), crs)

    def stated_crs(self, definition: str | None, what: object) -> Crs | None:
        """The CRS that a layer states, if it does."""
        crs = self.crs(definition, what) if definition else None
        return None if crs and crs.name.casefold().replace("_", " ") == _NO_CRS else crs

    def sheets(self, role: str, source: Any, encoding: str | None) -> list[Sheet]:
        """The tables of a file, of a layer, or of every table file in a folder."""
        path = self._existing(source) if isinstance(source, str) else None
        if path and (files := [path] if is_spreadsheet(path) else tables_in(path)):
            sheets = []
            for file in files:
                for sheet in read_sheets(file, encoding, self.feedback, quantity_named, split_layer(source)[1]):
                    sheet.file = readable(file.name if file == path else file.relative_to(path).as_posix())
                    sheets.append(sheet)
            self.note(role, source)
            return sheets
        if path:
            refuse_a_register(path)
            limits.require(path.stat().st_size, limits.FILE_BYTES, limits.OF_BYTES, label(source))
        encoding = layer_encoding(path, encoding) if path else None
        layers = self.backend.read_layers(source, encoding)
        self.note(role, source, _content(layers))
        sheets = as_sheets(layers, label(source), self.feedback.check)
        for sheet in sheets:
            sheet.form = say("a GIS layer, attributes in {name}", name=encoding) if encoding else say("a GIS layer")
        return sheets

    def raster(self, role: str, source: Any) -> Raster | None:
        if isinstance(source, str):
            self._existing(source)
        raster = self.backend.open_raster(source)
        if raster:
            self.callback(raster.close)
            self.note(role, source)
            name = source if isinstance(source, str) else getattr(source, "raster_path", "")
            if not raster.crs and _fits_the_globe(raster) and is_netcdf_in_degrees(Path(name)):
                self.feedback.warn(Text("{file}: its degrees were taken as WGS 84.", file=label(source)))
                return raster._replace(crs="EPSG:4326")
        return raster

    def layers(self, role: str, source: Any) -> list[VectorLayer]:
        if isinstance(source, str):
            refuse_a_register(self._existing(source))
        encoding = layer_encoding(self._existing(source), None) if isinstance(source, str) else None
        layers = self.backend.read_layers(source, encoding)
        self.note(role, source, _content(layers))
        return layers

    def polygons(self, role: str, source: Any) -> PolygonLayer:
        layers = [layer for layer in map(as_polygons, self.layers(role, source)) if layer.parts]
        only_polygon_layer([layer.name for layer in layers], source)
        return layers[0]

    def layer_crs(self, source: Any, definition: str | None, boreholes: Crs) -> Crs:
        """The CRS of a raster or polygon layer that is to be laid over the boreholes."""
        crs = self.stated_crs(definition, label(source))
        if boreholes is LOCAL:
            if crs not in (None, LOCAL):
                message = Text(
                    "{file}: cannot be placed on a local site grid, being in {crs}. "
                    "Give the boreholes' real CRS with {--crs}, or the hazard as a number."
                )
                raise InputError(message.format(file=label(source), crs=crs))
            return LOCAL
        if crs is None or crs is LOCAL:
            message = Text(
                "{file}: has no CRS. Assign one in QGIS (Assign projection), or with "
                "“gdal_translate -a_srs EPSG:4326 in out.tif” or “ogr2ogr -a_srs EPSG:4326 out.gpkg in”."
            )
            raise InputError(message.format(file=label(source)))
        if are_twins(crs, boreholes):
            return boreholes
        self.warn_if_rough(crs, boreholes, label(source))
        return crs

    def warn_if_rough(self, source: Crs, target: Crs, what: object) -> None:
        """Say so if `what` can be brought from one CRS to the other only by ignoring the shift between datums."""
        if warning := datums.roughness(source, target, self.survey_crs, self.backend):
            self.feedback.warn(warning.format(what=what))
