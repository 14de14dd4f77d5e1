"""Data frames as layers. geopandas is slow to import, so it is loaded on first use."""

from __future__ import annotations

import datetime
from numbers import Integral, Real
from typing import Any

import numpy as np
import shapely

from ..errors import InputError
from ..geo.backend import Value, VectorLayer
from ..language import Text


def _value(value: Any) -> Value:
    if isinstance(value, (bool, np.bool_)):
        return bool(value)
    if isinstance(value, Integral):
        return int(value)
    if isinstance(value, Real):
        return float(str(value)) if isinstance(value, np.float32) else float(value)  # a 32-bit 0.1 is meant as 0.1
    return value if type(value) is datetime.date else str(value)


def as_layer(source: Any) -> VectorLayer:
    import geopandas
    import pandas

    if not isinstance(source, (geopandas.GeoSeries, pandas.DataFrame)):
        raise InputError(Text("Expected a file's path or a GeoDataFrame, not a {kind}.", kind=type(source).__name__))
    frame = source.to_frame("geometry") if isinstance(source, geopandas.GeoSeries) else source
    if named := [name for name in frame.index.names if name is not None and name not in frame.columns]:
        frame = frame.reset_index(named)
    geometry = getattr(frame, "active_geometry_name", None) if hasattr(type(frame), "crs") else None
    attributes: dict[str, list[Value]] = {}
    for name, column in frame.items():
        if name != geometry:
            values = column.to_numpy(None if column.dtype == np.float32 else object)
            namesakes = sum(other.rstrip() == str(name) for other in attributes)
            attributes[str(name) + " " * namesakes] = [
                None if missing else _value(value) for value, missing in zip(values, column.isna())
            ]
    if geometry is None:
        return VectorLayer("", None, attributes, [None] * len(frame))
    geometries = shapely.to_wkb(frame.geometry.to_numpy(), output_dimension=2, byte_order=1).tolist()
    return VectorLayer("", frame.crs.to_wkt() if frame.crs else None, attributes, geometries)
