"""Vector layers and data frames, through geopandas, which is slow to import and so is loaded on first use."""

from __future__ import annotations

import math
import warnings
from collections.abc import Iterator, Mapping, Sequence
from numbers import Real
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from .. import limits
from ..errors import InputError
from ..formats.tables.sheet import Cell, Sheet
from ..geo.backend import Crs, PolygonLayer
from ..geo.sources import label, split_layer


def _frames(source: Any, encoding: str | None) -> Iterator[tuple[str, Any]]:
    """Each layer's name (empty if it is the only one) and its rows."""
    import geopandas
    import pandas
    import pyogrio

    if isinstance(source, (geopandas.GeoSeries, pandas.DataFrame)):
        frame = source.to_frame("geometry") if isinstance(source, geopandas.GeoSeries) else source
        named = [name for name in frame.index.names if name is not None and name not in frame.columns]
        yield "", frame.reset_index(named) if named else frame
        return
    if not isinstance(source, str):
        raise InputError(f"Expected a file's path or a GeoDataFrame, not a {type(source).__name__}.")
    path, layer = split_layer(source)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            names = [layer] if layer else list(pyogrio.list_layers(path)[:, 0])
            frames = []
            for name in names:
                about = pyogrio.read_info(path, layer=name, encoding=encoding)
                limits.require(about["features"], limits.ROWS, "rows", path.name)
                keyed = about["fid_column"] not in ("", "fid", *about["fields"])  # the key may be the borehole's id
                frame = geopandas.read_file(path, layer=name, engine="pyogrio", encoding=encoding, fid_as_index=keyed)
                frames.append(frame.rename_axis(about["fid_column"]).reset_index() if keyed else frame)
    except InputError:
        raise
    except (RuntimeError, ValueError, shapely.errors.ShapelyError) as error:
        raise InputError(f"{path.name}: cannot be read as a GIS layer: {error}") from None
    yield from zip(names if len(names) > 1 else [""], frames)


def _cell(value: Any) -> Cell:
    if isinstance(value, Real) and not isinstance(value, bool):
        # A 32-bit 0.1 is meant as 0.1, and a long whole number is an id that a float would round.
        number = float(str(value)) if isinstance(value, np.float32) else float(value)
        return None if math.isnan(number) else str(value) if 1e15 < abs(number) < math.inf else number
    return None if value is None else str(value)


def _parts(frame: Any) -> tuple[dict[str, list[Cell]], Any, str | None]:
    """A frame's attributes by name, its geometries or None, and its CRS."""
    geometry = getattr(frame, "active_geometry_name", None) if hasattr(type(frame), "crs") else None
    attributes: dict[str, list[Cell]] = {}
    for name, column in frame.items():
        if name != geometry:
            values = column.to_numpy(None if column.dtype == np.float32 else object)
            cells = [None if missing else _cell(value) for value, missing in zip(values, column.isna())]
            attributes[str(name) + " " * sum(other.rstrip() == str(name) for other in attributes)] = cells
    if geometry is None:
        return attributes, None, None
    return attributes, frame.geometry.to_numpy(), frame.crs.to_wkt() if frame.crs else None


def _point(geometry: Any) -> list[Cell]:
    if geometry is None or geometry.is_empty:
        return [None, None]
    coordinates = shapely.get_coordinates(geometry)
    return coordinates[0].tolist() if len(coordinates) == 1 else [geometry.geom_type, None]


def read_features(source: Any, encoding: str | None) -> list[Sheet]:
    sheets = []
    for name, frame in _frames(source, encoding):
        attributes, geometries, crs = _parts(frame)
        located = geometries is not None and not all(shapely.is_missing(geometries))
        if located and name and not any(shapely.get_dimensions(geometries) == 0):
            continue  # a layer of zones or a boundary in the same file
        sheet = Sheet(label(source), name, form="a GIS layer", fields=list(attributes), has_points=located, crs=crs)
        for index in range(len(frame)):
            sheet.add(
                index + 1,
                [cells[index] for cells in attributes.values()] + (_point(geometries[index]) if located else []),
            )
        sheets.append(sheet)
    return sheets


def read_polygons(source: Any, encoding: str | None) -> list[PolygonLayer]:
    layers = []
    for name, frame in _frames(source, encoding):
        attributes, geometries, crs = _parts(frame)
        parts = [
            (feature, [shapely.get_coordinates(ring) for ring in shapely.get_rings(part)])
            for feature, geometry in enumerate(() if geometries is None else geometries)
            for part in shapely.get_parts(shapely.get_parts(geometry))
            if part.geom_type == "Polygon" and not part.is_empty
        ]
        layers.append(PolygonLayer(name, crs, attributes, parts))
    return layers


def write_features(
    path: Path, layer: str, geometries: Sequence[bytes], columns: Mapping[str, Sequence[Any]], crs: Crs
) -> None:
    import pyogrio.raw

    try:
        pyogrio.raw.write(
            str(path),
            np.array(geometries, dtype=object),
            [np.array(values, dtype=object) if isinstance(values, list) else values for values in columns.values()],
            list(columns),
            layer=layer,
            driver="GPKG",
            geometry_type=shapely.from_wkb(geometries[0]).geom_type,
            crs=crs.code or crs.wkt,
            dataset_options={"VERSION": "1.2"},  # older GDAL warns on opening 1.4
        )
    except RuntimeError as error:
        raise OSError(str(error)) from error
