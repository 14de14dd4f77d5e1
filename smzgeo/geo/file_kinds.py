"""What a path holds: tables or GIS layers, in which encoding, and whether it leads to the network."""

from __future__ import annotations

import html
import re
from pathlib import Path

from ..errors import InputError
from ..formats.tables.attribute_encoding import attribute_encoding
from ..formats.tables.files import is_spreadsheet, read_bytes
from ..language import Text
from ..survey.headers import quantity_named

_LAYER_FILES = (".shp", ".tab", ".mif", ".gdbtable")
_NEVER_LOGS = (
    ".md",
    ".rtf",
    ".htm",
    ".html",
    ".xml",
    ".ini",
    ".json",
    ".qml",
    ".prj",
    ".cpg",
    ".bak",
    ".doc",
    ".db",
    ".pdf",
    ".odt",
    ".msg",
    ".ppt",
)
_FIRST_DXF_IN_UTF8 = b"AC1021"  # AutoCAD 2007
_WEB_SERVICE = re.compile(rb"<(GDAL_WMS|GDAL_WMTS|WCS_GDAL|OGRWFSDataSource|WMS_Capabilities|Capabilities|TileMap)\b")
_VRT_SOURCE = re.compile(r"<(?:SourceFilename|SourceDataset|SrcDataSource)\b[^<>]*>([^<]+)<")
_REMOTE = re.compile(r"(?i)/vsi(curl|s3|gs|az|adls|oss|swift|webhdfs|hdfs)|(https?|ftp)://|^(wms|wmts|wfs|wcs|pg):")
_REGISTERS = {
    rb"broservices\.nl/xsd/(ds|is)(cpt|bhr)": Text(
        "{file}: BRO XML is not read. Download the soundings as GEF, or convert them to CSV, as with pygef."
    ),
    rb"x-artefacts-rosreestr|<extract_(cadastral_plan|about_|base_params)|<(KPT|K[VP]ZU|Region_Cadastr)\b": Text(
        "{file}: Rosreestr XML is not read. Convert it to GeoPackage, Shapefile or MIF with a cadastral program or a "
        "QGIS plugin."
    ),
}


def refuse_a_register(path: Path) -> None:
    """Name the XML of a state register, or a folder of it, of which GDAL would only say that it is unsupported."""
    is_data_set = path.is_dir() and any(each.suffix.lower() in _LAYER_FILES for each in path.iterdir())
    for file in sorted(path.glob("*.[xX][mM][lL]"))[:20] if path.is_dir() and not is_data_set else [path]:
        if file.suffix.lower() == ".xml" and file.is_file():
            start = read_bytes(file, 1 << 62, 4000)
            for mark, message in _REGISTERS.items():
                if re.search(mark, start):
                    raise InputError(message.format(file=file.name))


def tables_in(folder: Path) -> list[Path]:
    """Its table files at any depth. None if it is a GIS data set, as a geodatabase or a folder of Shapefiles is."""
    if not folder.is_dir() or any(each.suffix.lower() in _LAYER_FILES for each in folder.iterdir()):
        return []
    return [
        path
        for path in sorted(folder.rglob("*"))
        if not any(part.startswith((".", "~$", "__MACOSX")) for part in path.relative_to(folder).parts)
        and path.suffix.lower() not in _NEVER_LOGS
        and is_spreadsheet(path)
    ]


def _drawing_encoding(path: Path) -> str | None:
    """GDAL trusts a DXF's code page, though a newer file is in UTF-8 and an older one is often mislabelled."""
    start = read_bytes(path, count=4_000_000)
    version = re.search(rb"\$ACADVER\s+1\s+(AC\d+)", start)
    if version and version[1] >= _FIRST_DXF_IN_UTF8:
        return "utf-8"
    page = re.search(rb"(?i)\$DWGCODEPAGE\s+3\s+(\w+)", start)
    is_default = page is None or page[1].upper() == b"ANSI_1252"
    if is_default and re.search(rb"([\xd0\xd1][\x80-\xbf]){3}", start):
        return "utf-8"
    return "cp1251" if is_default and re.search(rb"[\xc0-\xff]{4}", start) else None


def layer_encoding(path: Path, asked: str | None) -> str | None:
    """None where GDAL can be left to decode a layer's text."""
    if path.suffix.lower() == ".dxf":
        return _drawing_encoding(path)
    return attribute_encoding(path, asked, quantity_named)


def picture_of_table(source: str) -> str:
    """For MapInfo's .tab of a scan, the scan beside it, which GDAL opens and places by the .tab. Else the source."""
    path = Path(source)
    if path.suffix.lower() == ".tab" and path.is_file():
        named = re.search(rb'(?i)File\s+"[^"]*(\.\w+)"\s+Type\s+"?RASTER', read_bytes(path, count=4000))
        wanted = path.stem + named[1].decode() if named else ""
        return next((str(each) for each in path.parent.iterdir() if each.name.lower() == wanted.lower()), source)
    return source


def is_netcdf_in_degrees(path: Path) -> bool:
    """Whether its axes are longitude and latitude, which under the CF conventions need no CRS."""
    if not path.is_file() or not read_bytes(path, 1 << 62, 4).startswith((b"CDF", b"\x89HDF")):
        return False
    start = read_bytes(path, 1 << 62, 1_000_000)
    # A projected or rotated grid may carry degrees too, as auxiliary coordinates.
    is_other = re.search(rb"grid_mapping|projection_x_coordinate|grid_longitude|\bcoordinates\b", start)
    return not is_other and all(re.search(rb"degrees?_?" + side, start) for side in (b"(east|E)", b"(north|N)"))


def vrt_sources(path: Path) -> list[str]:
    """The names that a VRT refers to."""
    if path.suffix.lower() != ".vrt":
        return []
    return [html.unescape(name) for name in _VRT_SOURCE.findall(path.read_text("utf-8", "surrogateescape"))]


def leads_to_network(name: str, depth: int = 0) -> bool:
    """Whether it is an address, a web service's description, or a VRT of either."""
    if _REMOTE.search(name) or _WEB_SERVICE.search(name.encode("utf-8", "replace")):
        return True
    path = Path(name)
    if depth > 8 or not path.is_file():
        return False
    with path.open("rb") as file:
        start = file.read(2000)
    if start.lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"<") and _WEB_SERVICE.search(start):
        return True
    return any(
        _REMOTE.search(each) or leads_to_network(str(path.parent / each), depth + 1) for each in vrt_sources(path)
    )
