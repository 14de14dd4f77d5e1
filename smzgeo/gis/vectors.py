"""Vector files, through pyogrio, which is slow to import and so is loaded on first use."""

from __future__ import annotations

import ast
import datetime
import re
import tempfile
import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from html import escape
from pathlib import Path
from typing import Any

import numpy as np

from .. import limits
from ..arrays import Array
from ..errors import InputError
from ..geo import refusals
from ..geo.backend import Crs, Value, VectorLayer
from ..geo.features import as_field
from ..geo.geometry import wkb
from ..geo.names import label, readable, split_layer
from . import paths
from .messages import undecoded_messages

_DTYPES: dict[type, Any] = {
    str: object,
    int: np.int64,
    float: np.float64,
    bool: np.bool_,
    datetime.date: "datetime64[D]",
}


def _values(column: Array, declared: str) -> list[Value]:
    """pyogrio gives whole numbers and booleans as floats if any is missing."""
    if column.dtype.kind == "M":
        is_date = column.dtype == "datetime64[D]"
        moments = column.tolist() if is_date else column.astype("datetime64[s]").tolist()
        return moments if is_date else [None if each is None else str(each) for each in moments]
    if column.dtype.kind == "f":
        kind = bool if declared == "bool" else int if declared.startswith("int") else float
        numbers = column.astype(str).astype(float) if declared == "float32" else column  # a 32-bit 0.1 is meant as 0.1
        return [kind(each) if each == each else None for each in numbers.tolist()]
    if column.dtype.kind == "O":
        return [each if each is None or isinstance(each, str) else _as_text(each) for each in column]
    return column.tolist()


def _as_text(value: object) -> str:
    if isinstance(value, np.ndarray):
        return ", ".join(map(str, value.tolist()))
    return value.hex() if isinstance(value, bytes) else str(value)


def _layer(path: str, name: str, encoding: str | None, source: str) -> VectorLayer:
    import pyogrio.raw

    about = pyogrio.read_info(path, layer=name, encoding=encoding)
    limits.require(about["features"], limits.ROWS, limits.OF_ROWS, label(source))
    keyed = about["fid_column"] not in ("", "fid", *about["fields"])  # the key may be the borehole's id
    meta, keys, geometries, columns = pyogrio.raw.read(path, name, encoding, force_2d=True, return_fids=True)
    declared = dict(zip(about["fields"], about["dtypes"]))
    attributes = {about["fid_column"]: keys.tolist()} if keyed else {}
    for field, column in zip(meta["fields"], columns):
        attributes[field] = _values(column, str(declared[field]))
    return VectorLayer(name, meta["crs"], attributes, [None] * len(keys) if geometries is None else geometries.tolist())


def _undecoded_crs(error: BaseException | None) -> str | None:
    while error is not None and not isinstance(error, UnicodeDecodeError):
        error = error.__context__
    is_wkt = error is not None and re.match(rb"\w+(CS|CRS)\[", error.object)
    return readable(bytes(error.object)) if error is not None and is_wkt else None


def _layer_with_any_crs(path: str, name: str, encoding: str | None, source: str) -> VectorLayer:
    """pyogrio fails on a CRS whose name is not UTF-8. Such a layer is read through a VRT that hides its CRS."""
    try:
        return _layer(path, name, encoding, source)
    except (UnicodeDecodeError, UnboundLocalError) as error:
        if (crs := _undecoded_crs(error)) is None:
            raise
    whole = path if path.startswith("/vsi") else str(Path(path).absolute())
    whole = f"/vsizip/{whole}" if whole.lower().endswith(".zip") else whole
    options = f'<OpenOptions><OOI key="ENCODING">{escape(encoding)}</OOI></OpenOptions>' if encoding else ""
    with tempfile.TemporaryDirectory(prefix="smzgeo-") as folder:
        vrt = Path(folder, "layer.vrt")
        vrt.write_text(
            f'<OGRVRTDataSource><OGRVRTLayer name="layer"><SrcDataSource>{escape(whole)}</SrcDataSource>{options}'
            f"<SrcLayer>{escape(name)}</SrcLayer><LayerSRS>NULL</LayerSRS></OGRVRTLayer></OGRVRTDataSource>",
            encoding="utf-8",
        )
        return _layer(str(vrt), "layer", None, source)._replace(name=name, crs=crs)


@contextmanager
def _setting(name: str, value: str | None) -> Iterator[None]:
    import pyogrio

    before = pyogrio.get_gdal_config_option(name)
    pyogrio.set_gdal_config_options({name: before if value is None else value})
    try:
        yield
    finally:
        pyogrio.set_gdal_config_options({name: before})


def _cause(error: Exception) -> str:
    """pyogrio quotes a message that is not UTF-8 as Python's bytes."""
    quoted = re.search(r"Raw error: (b['\"].*['\"])$", str(error))
    return readable(ast.literal_eval(quoted[1])) if quoted else str(error)


def read_layers(source: Any, encoding: str | None) -> list[VectorLayer]:
    if not isinstance(source, str):
        from . import frames

        return [frames.as_layer(source)]
    import pyogrio

    file, wanted = split_layer(source)
    try:
        with warnings.catch_warnings(), undecoded_messages(), paths.to_read(file, as_url=True) as path:
            warnings.simplefilter("ignore")
            names = [str(name) for name in pyogrio.list_layers(path)[:, 0]]
            if wanted and wanted not in names:
                raise refusals.no_such_layer(source, names)
            # GDAL decodes a drawing itself. Left to guess, it takes the cadastral number 16:50:011001:5 for a time.
            drawn, left = (encoding and encoding.upper(), None) if file.suffix.lower() == ".dxf" else (None, encoding)
            with _setting("DXF_ENCODING", drawn), _setting("OGR_GEOJSON_DATE_AS_STRING", "YES"):
                layers = [_layer_with_any_crs(path, name, left, source) for name in ([wanted] if wanted else names)]
    except InputError:
        raise
    except (RuntimeError, ValueError) as error:
        raise refusals.unreadable_layer(source, _cause(error)) from None
    return layers if len(layers) > 1 else [layer._replace(name="") for layer in layers]


def write_features(
    path: Path, layer: str, geometries: Sequence[bytes | None], columns: Mapping[str, Sequence[Any] | Array], crs: Crs
) -> None:
    import pyogrio.raw

    kind, geometries = wkb.of_one_type(geometries)
    arrays, masks = [], []
    for field in map(as_field, columns.values()):
        is_number = field.kind in (int, bool)
        values = [value or 0 for value in field.values] if is_number else field.values
        arrays.append(np.array(values, _DTYPES[field.kind]))
        masks.append(np.array([value is None for value in field.values], bool) if is_number else None)
    try:
        with paths.to_write(path, as_url=True) as written:
            pyogrio.raw.write(
                written,
                np.array(geometries, dtype=object),
                arrays,
                list(columns),
                masks,
                layer=layer,
                driver="GPKG",
                geometry_type=kind,
                crs=crs.code or crs.wkt,
                dataset_options={"VERSION": "1.2"},  # older GDAL warns on opening 1.4
            )
    except RuntimeError as error:
        raise OSError(_cause(error)) from error
