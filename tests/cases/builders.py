"""The register of cases, and the means to write the Khabarovsk logs in many forms."""

import geopandas as gpd
import openpyxl
import pandas as pd
import shapely
import xlwt
from helpers import KHABAROVSK, rows_of, write_rows

CASES = {}
GK = "EPSG:28423"
MSK = (
    "+proj=tmerc +lat_0=0 +lon_0=134.716666667 +k=1 +x_0=2300000 +y_0=-4916586.44 +ellps=krass "
    "+towgs84=23.57,-140.95,-79.8,0,0.35,0.79,-0.22 +units=m"
)
SITE = (135.04, 48.46, 135.06, 48.48)
EDGE = 135.05112  # the wells west of this meridian
WEST = {"103", "201", "204", "205", "209", "212", "221", "230", "234"}
HEADER = ["id", "x", "y", "thickness", "density", "vs"]


def case(error=None, warning=None, osr=None, **expected):
    """By default a case must give the clean file's table; `expected` names columns that must hold other values."""

    def register(build):
        CASES[build.__name__] = (build, {"error": error, "warning": warning, "osr": osr, "columns": expected})
        return build

    return register


def layers():
    table = pd.DataFrame(rows_of(KHABAROVSK)).astype(dict.fromkeys(HEADER[1:], float))
    table["bottom"] = table.groupby("id").thickness.cumsum().round(2)
    table["top"] = table.groupby("id").bottom.shift(fill_value=0)
    return table


def rows(*names):
    return [
        [value if isinstance(value, str) else f"{value:.10g}" for value in row]
        for row in layers()[list(names or HEADER)].values
    ]


def wells(crs=GK):
    first = layers().drop_duplicates("id")
    return gpd.GeoDataFrame({"id": first.id}, geometry=gpd.points_from_xy(first.x, first.y), crs=GK).to_crs(crs)


def located(crs):
    places = wells(crs).set_index("id").geometry
    return [[name, repr(places[name].x), repr(places[name].y), *rest] for name, _, _, *rest in rows()]


def table(body, header=HEADER, before=(), name="wells.csv", encoding="utf-8", delimiter=",", **keywords):
    return {"boreholes": write_rows(name, [*before, header, *body], encoding, delimiter), "crs": GK, **keywords}


def changed(*edits, body=None):
    body = body or rows()
    for row, position, value in edits:
        body[row][position] = value
    return body


def logs():
    return write_rows("logs.csv", [["id", "thickness", "density", "vs"], *rows("id", "thickness", "density", "vs")])


def workbook(name, sheets, merges=()):
    """Numbers as numbers, in whichever format the name asks for."""

    def typed(cell):
        numeric = isinstance(cell, str) and cell.replace(".", "", 1).isdigit()
        return float(cell) if numeric else None if cell == "" else cell

    sheets = {title: [[typed(cell) for cell in row] for row in body] for title, body in sheets.items()}
    if name.endswith(".ods"):
        with pd.ExcelWriter(name, engine="odf") as writer:
            for title, body in sheets.items():
                pd.DataFrame([dict(enumerate(row)) for row in body]).to_excel(
                    writer, sheet_name=title, header=False, index=False
                )
    elif name.endswith(".xls"):
        book = xlwt.Workbook()
        for title, body in sheets.items():
            page = book.add_sheet(title)
            for r, c, cell in (
                (r, c, cell) for r, row in enumerate(body) for c, cell in enumerate(row) if cell is not None
            ):
                page.write(r, c, cell)
        book.save(name)
    else:
        book = openpyxl.Workbook()
        book.remove(book.active)
        for title, body in sheets.items():
            page = book.create_sheet(title)
            for row in body:
                page.append(row)
        for merge in merges:
            page.merge_cells(merge)
        book.save(name)
    return {"boreholes": name, "crs": GK}


def one_log(header, *body):
    return table([["a", 23503608, 5370752, *row] for row in body], [*HEADER[:3], *header])


def two_versions():
    return workbook("w.xlsx", {"Старый": [HEADER, *changed((0, 5, "999"))], "Новый": [HEADER, *rows()]})


def zones(values, **more):
    west, south, east, north = SITE
    boxes = [shapely.box(west, south, EDGE, north), shapely.box(EDGE, south, east, north)]
    return gpd.GeoDataFrame({"балл": values, **more}, geometry=boxes, crs=4326)


def hazard(**keywords):
    return table(rows(), **{"osr": None, **keywords})


def zoned(frame, name="zones.gpkg", **keywords):
    frame.to_file(name)
    return hazard(**{"osr": name, **keywords})


HALVES = (EDGE - 0.01, 48.46, EDGE + 0.01, 48.48)
