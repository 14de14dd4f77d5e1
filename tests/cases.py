"""Inputs as people save them, each with its right result.

A case writes its files into the working directory and returns the keywords of `points`. The Python back end is
held to the result stated here, and QGIS to the Python back end's.
"""

import datetime
import random
import shutil
from pathlib import Path

import geopandas as gpd
import numpy as np
import openpyxl
import pandas as pd
import rasterio
import shapely
import xlwt
from helpers import KHABAROVSK, SHARED, rows_of, write_raster, write_rows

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


def three_sheets(name):
    data = layers()
    codes = data.soil.replace("", "ск")
    soils = sorted({(code, f"{d:g}", f"{v:g}") for code, d, v in zip(codes, data.density, data.vs)})
    body = [[i, c.replace("а", "a"), "∞" if b == np.inf else f"{b:g}"] for i, c, b in zip(data.id, codes, data.bottom)]
    random.Random(0).shuffle(body)
    places = [
        [name, f"{y:.0f}", f"{x:.0f}", "73.5"] for name, x, y in data.drop_duplicates("id")[["id", "x", "y"]].values
    ]
    return workbook(
        name,
        {
            "Титул": [["Технический отчёт"], ["Объект:", "Площадка"], ["Год", "2024"]],
            "ИГЭ": [["№ ИГЭ", "ρ, т/м³", "Vs, м/с"], *soils],
            "Каталог": [
                [],
                [],
                ["", "Каталог координат"],
                ["", "Скважина", "X", "Y", "H, м"],
                *(["", *row] for row in places),
            ],
            "Слои": [["Скважина", "ИГЭ", "Подошва, м"], *body],
        },
    )


RUSSIAN = ["Номер СКВ.", "Восток, м", "Север, м", "МОЩНОСТЬ, м", "Плотность, г/см3", "Скорость Vs, м/с"]
for _encoding, _delimiter in (("cp1251", ";"), ("koi8-r", "\t"), ("utf-16", "\t"), ("utf-8-sig", ";"), ("cp866", ",")):

    def _saved(encoding=_encoding, delimiter=_delimiter):
        body = [
            [name, f"{int(x):,}".replace(",", " "), y, *(v.replace(".", ",") for v in rest)]
            for name, x, y, *rest in rows()
        ]
        return table(
            [*body[:3], [], *body[3:]],
            RUSSIAN,
            [["Таблица 2. Модели, грунты"], []],
            "данные 1.csv",
            encoding,
            delimiter,
        )

    _saved.__name__ = f"text_in_{_encoding}"
    case()(_saved)
for _suffix in ("xlsx", "xls", "ods"):

    def _book(suffix=_suffix):
        return three_sheets(f"книга.{suffix}")

    _book.__name__ = f"three_sheets_in_{_suffix}"
    case(warning="x is north")(_book)
for _suffix in ("gpkg", "shp", "geojson", "tab", "mif"):

    def _layer(suffix=_suffix):
        wells("EPSG:4326" if suffix == "geojson" else GK).to_file(
            f"wells.{suffix}", driver="MapInfo File" if suffix in ("tab", "mif") else None
        )
        return {"boreholes": f"wells.{suffix}", "layers": logs(), "out_crs": GK}

    _layer.__name__ = f"points_in_{_suffix}"
    case()(_layer)
for _name, _needs in {
    "excel-cp1251.csv": {"crs": GK},
    "workbook.xlsx": {"crs": GK},
    "unicode-text.txt": {"out_crs": GK},
    "points-cp1251.shp": {"layers": "as-saved/points-cp1251-layers.csv"},
}.items():

    def _shared(name=_name, needs=_needs):
        shutil.copytree(SHARED / "as-saved", "as-saved", copy_function=shutil.copyfile)
        Path("as-saved").chmod(0o755)
        return {"boreholes": f"as-saved/{name}", **needs}

    _shared.__name__ = f"as_saved_{_name}"
    if SHARED.is_dir():
        case(**({"id": [f"Скв-{n}" for n in wells().id]} if "shp" in _name else {}))(_shared)


@case()
def one_point_a_layer():
    data = layers().replace(np.inf, np.nan)
    gpd.GeoDataFrame(
        data[["id", "top", "bottom", "density", "vs"]], geometry=gpd.points_from_xy(data.x, data.y), crs=GK
    ).to_file("w.gpkg")
    return {"boreholes": "w.gpkg"}


@case()
def points_and_layers_in_one_geopackage():
    wells().astype({"id": float}).to_file("w.gpkg", layer="wells")
    gpd.GeoDataFrame(
        layers()[["id", "thickness", "density", "vs"]].replace(np.inf, np.nan), geometry=[None] * 82, crs=GK
    ).to_file("w.gpkg", layer="logs")
    zones([8, 8]).to_file("w.gpkg", layer="zones")
    return {"boreholes": "w.gpkg"}


@case(id=[f"Скв-{n}" for n in wells().id])
def dbf_in_cp1251_with_no_cpg():
    named = wells().assign(id=lambda each: "Скв-" + each.id).rename(columns={"id": "Скважина"})
    named.to_file("мои скважины.shp", encoding="cp1251")
    Path("мои скважины.cpg").unlink()
    body = [[f"скв-{name}", *rest] for name, *rest in rows("id", "thickness", "density", "vs")]
    return {"boreholes": "мои скважины.shp", "layers": write_rows("logs.csv", [["id", "h", "density", "vs"], *body])}


@case(warning="totals or notes")
def header_on_two_rows_with_merged_cells():
    head = [
        ["Скважина", "Координаты, м", "", "Глубина, м", "", "Свойства", ""],
        ["", "север", "восток", "от", "до", "плотность, кг/м3", "Vs, км/с"],
    ]
    body = [
        [i, y, x, t, b.replace("inf", "-"), float(d) * 1000, float(v) / 1000]
        for i, y, x, t, b, d, v in rows("id", "y", "x", "top", "bottom", "density", "vs")
    ]
    sheet = [["Таблица 1"], *head, list("1234567"), *body, ["Итого", "", "", "", "500"], ["Составил: отдел изысканий"]]
    return workbook(
        "w.xlsx", {"Лист": sheet}, ["A1:G1", "A2:A3", "B2:C2", "D2:E2", "F2:G2", "A5:A7", "B5:B7", "C5:C7", "F8:F9"]
    )


@case()
def units_on_their_own_row_in_feet():
    body = [[i, x, y, float(h) / 0.3048, float(d) * 9.80665, float(v) / 0.3048] for i, x, y, h, d, v in rows()]
    return table([["", "m", "m", "ft", "kN/m3", "ft/s"], *body])


@case()
def id_and_place_on_a_row_of_their_own_and_a_repeated_header():
    body, last = [], None
    for name, x, y, *rest in rows():
        body += [HEADER] * (name == "217" != last) + [[name, x, y]] * (name != last) + [["", "", "", *rest]]
        last = name
    return table(body)


@case()
def every_mark_of_an_open_end():
    marks = iter(["∞", "-", "", "INF", "—"] * 3)
    return table([[next(marks) if cell == "inf" else cell for cell in row] for row in rows()])


@case()
def depth_intervals_in_one_cell():
    body = [
        [i, x, y, f"{t}–{b.replace('inf', '')}".replace(".", ","), d, v]
        for i, x, y, t, b, d, v in rows("id", "x", "y", "top", "bottom", "density", "vs")
    ]
    return table(body, ["Скважина", "x", "y", "Интервал, м", "Плотность", "Vs"], delimiter=";")


@case(warning="only physical reading")
def units_told_from_the_values():
    return table([[*row[:4], float(row[4]) * 1000, float(row[5]) / 1000] for row in rows()])


@case()
def thousands_in_a_velocity():
    return table([[*row[:5], f"{int(row[5]):,}"] for row in rows()])


@case()
def headers_that_need_naming():
    return table(
        rows(), ["Hole label", "x", "y", "thickness", "density", "Speed"], column=["id=Hole label", "vs=Speed"]
    )


@case(id=["007", "7", "=1+1", "<b>", *wells().id[4:]])
def ids_stay_text():
    names = {"103": "007", "201": "7", "204": "=1+1", "205": "<b>"}
    return table([[names.get(name, name), *rest] for name, *rest in rows()])


@case()
def a_custom_crs_with_x_as_northing():
    return table([[i, y, x, *rest] for i, x, y, *rest in located(MSK)], crs=MSK, swap_xy=True, out_crs=GK)


@case(warning="--swap-xy", x=[point.x for point in wells(MSK).geometry], y=[point.y for point in wells(MSK).geometry])
def an_axis_order_that_nothing_tells():
    return table(located(MSK), crs=MSK)


for _crs in ("EPSG:4326", "EPSG:3857"):

    def _unfit(crs=_crs):
        return table(located(crs), crs=crs)

    _unfit.__name__ = f"projected_from_{_crs[5:]}"
    case(x=[p.x for p in wells(_crs).to_crs(32653).geometry], y=[p.y for p in wells(_crs).to_crs(32653).geometry])(
        _unfit
    )


@case()
def a_site_grid():
    return table(rows(), crs="local")


@case(
    id=["a"],
    x=[0],
    y=[0],
    depth=[20],
    vs30=[30 / (4 / 100 + 9 / 200 + 17 / 400)],
    flags=["from_readings;top_extended;density_assumed;short_log;rock_assumed"],
)
def readings_at_depths():
    return table(
        [["a", 0, 0, 20, 400], ["a", 0, 0, 2, 100], ["a", 0, 0, 6, 200]], ["id", "x", "y", "depth", "vs"], crs="local"
    )


@case(
    id=["a", "b"],
    x=[0, 5],
    y=[0, 0],
    vs30=[270, 580],
    rigidity=[459, 1102],
    flags=["no_log;density_assumed", "no_log;density_assumed;vs30_from_rigidity"],
)
def ready_values():
    return table([["a", 0, 0, 270, ""], ["b", 5, 0, "", 1102]], ["id", "x", "y", "vs30", "rigidity"], crs="local")


@case(
    id=list("abc"),
    x=[0, 5, 9],
    y=[0] * 3,
    vs30=[310.897, 695.852, 1000],
    flags=["vs_from_modulus;rock_assumed", "vs_from_strength;rock_assumed", "no_resonance"],
)
def missing_velocities_from_the_soils():
    body = [["a", 0, 0, "2", "inf"], ["b", 5, 0, "8", "inf"], ["c", 9, 0, "10.0", "inf"]]
    soils = [
        ["soil", "density", "E, MPa", "ucs", "vs"],
        [2, 1.91, 24, "", ""],
        [8, 2.28, "", 6.9, ""],
        [10, 2.5, "", 62.4, 1000],
    ]
    return table(body, ["id", "x", "y", "soil", "thickness"], soils=write_rows("soils.csv", soils), crs="local")


@case()
def velocities_of_both_waves_under_one_title():
    body = [[*row[:5], float(row[5]) * 2.5, row[5]] for row in rows()]
    return table(
        [[*[""] * 5, "продольных", "поперечных"], *body], [*HEADER[:5], "Скорость волн, м/с", ""], delimiter=";"
    )


@case()
def the_kind_of_wave_over_each_velocity():
    body = [[*row[:5], float(row[5]) * 2.5, row[5]] for row in rows()]
    return table([[*[""] * 5, "Velocity", "Velocity"], *body], [*HEADER[:5], "P-wave", "S-wave"])


@case(warning="totals or notes")
def a_subtotal_under_a_boreholes_id():
    body = rows("id", "x", "y", "soil", "thickness", "density", "vs")
    return table([*body[:3], [*body[0][:3], "Итого:", 30, 2.4, 800], *body[3:]], [*HEADER[:3], "soil", *HEADER[3:]])


@case(warning="order of “№ слоя”")
def shuffled_rows_with_layer_numbers():
    numbered = [[*row, number + 1] for row, number in zip(rows(), layers().groupby("id").cumcount())]
    body = sorted(numbered, key=lambda row: -row[-1])
    return {
        **table([[*row[:3]] for row in rows()], HEADER[:3]),
        "layers": write_rows("l.csv", [[*HEADER, "№ слоя"], *body]),
    }


@case(warning="“Продолжение” holds numbers, but was not used")
def a_sheet_with_no_header_is_named():
    return workbook("w.xlsx", {"Слои": [HEADER, *rows()], "Продолжение": changed((0, 0, "999"))[:3]})


@case(warning="не встречен")
def words_for_a_water_depth():
    return table([[*row, "не встречен"] for row in rows()], [*HEADER, "УГВ, м"])


@case(id=["a"], x=[500_000])
def degrees_west():
    return table([["a", 123, 37, 300]], ["id", "Longitude (°W)", "Latitude (°N)", "vs30"], crs=None)


@case()
def a_description_that_says_average():
    return table([[*row, "среднее" if n % 2 else "Average"] for n, row in enumerate(rows())], [*HEADER, "Качество"])


@case(warning="totals or notes")
def a_row_of_means():
    return table([*rows()[:3], ["Среднее", "", "", 10, 2.1, 490], *rows()[3:]])


def one_log(header, *body):
    return table([["a", 23503608, 5370752, *row] for row in body], [*HEADER[:3], *header])


def with_unit(path, unit):
    with rasterio.open(path, "r+") as raster:
        raster.units = [unit]
    return path


def broken():
    edits = [(0, 5, "0"), (4, 5, "NULL"), (9, 5, "глина"), (13, 1, "23503999"), (20, 3, "")]
    return table(changed(*edits))


@case(
    error=r"(?s)5 problems.*wells.csv, row 2, borehole 103: vs 0.*row 6, borehole 201: no Vs.*row 11, borehole 204: "
    r"vs “глина”.*row 15, borehole 205: one id in two places.*row 22, borehole 209: an open-ended.*--skip-invalid"
)
def every_problem_at_once():
    return broken()


@case(warning=r"Skipped as invalid \(5\)", id=list(wells().id[5:]))
def skipping_the_invalid():
    return {**broken(), "skip_invalid": True}


def by_depths(*edits):
    return table(
        changed(*edits, body=rows("id", "x", "y", "top", "bottom", "vs")), ["id", "x", "y", "top", "bottom", "vs"]
    )


def two_versions():
    return workbook("w.xlsx", {"Старый": [HEADER, *changed((0, 5, "999"))], "Новый": [HEADER, *rows()]})


@case()
def one_of_two_sheets_chosen():
    return {**two_versions(), "sheet": ["Новый"]}


def a_stray():
    return table(changed(*((row, 2, "5870752") for row in range(3))))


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
REFUSALS = {
    "a forgotten bottom": (
        lambda: one_log(["bottom", "vs"], [5, 200], ["", 300], [30, 600]),
        "row 3.*open-ended layer that is not the last",
    ),
    "feet in a title": (lambda: table(rows(), before=[["Depths in feet"]]), "--unit thickness=ft"),
    "h that only grows": (lambda: one_log(["H, м", "vs"], *([h, 200] for h in (5, 10, 15, 20))), "only grows"),
    "h as the collar": (
        lambda: one_log(["H, м", "Глубина", "vs"], [102, 5, 200], [102, 10, 300]),
        "disagrees with the depths",
    ),
    "elevations as bottoms": (
        lambda: one_log(["Отметка устья", "Подошва", "vs"], [100, 90, 200], [100, 65, 600]),
        "like an elevation",
    ),
    "a row counter as id": (lambda: table([[n + 1, *row[1:]] for n, row in enumerate(rows())]), "only counts the rows"),
    "minutes in their own column": (
        lambda: table([["a", 48, 28, 135, 3, 300]], ["id", "lat", "min", "lon", "min", "vs30"], crs=None),
        "minutes in another column",
    ),
    "the field of another map": (
        lambda: zoned(zones([7, 8]).rename(columns={"балл": "OSR_C"}), osr=None, osr_a="zones.gpkg"),
        "--hazard-field",
    ),
    "a gap and an overlap": (
        lambda: by_depths((1, 3, "2.2"), (4, 3, "3")),
        r"(?s)row 3.*a gap between 2 and 2.2.*row 6.*an overlap",
    ),
    "no crs": (lambda: table(rows(), crs=None), "has no CRS.*--crs"),
    "an unknown crs": (lambda: table(rows(), crs="EPSG:99999"), "unknown coordinate system"),
    "metres as degrees": (lambda: table(rows(), crs="EPSG:4326"), "not degrees, as WGS 84"),
    "degrees as metres": (lambda: table(located("EPSG:4326")), "look like degrees, but Pulkovo"),
    "the wrong zone": (lambda: table(rows(), crs="EPSG:28407"), "outside the area of Pulkovo"),
    "degrees for the results": (lambda: table(rows(), out_crs="EPSG:4326"), "--out-crs.*EPSG:32653"),
    "two versions of a sheet": (two_versions, "several sheets.*--sheet"),
    "two columns of vs": (
        lambda: table([[*r, "1"] for r in rows()], [*HEADER, "Vs, m/s"]),
        "two columns could be vs.*--column",
    ),
    "half in feet": (lambda: table(rows(), [*HEADER[:3], "thickness, ft", "density", "vs"]), "--unit vs=ft/s"),
    "a unit that the values deny": (lambda: table(rows(), [*HEADER[:5], "vs, km/s"]), "265 km/s is not physical"),
    "mixed units": (lambda: table(changed((4, 5, "0.21"))), "row 6.*not physical"),
    "depth beside soil codes": (
        lambda: table(rows("id", "x", "y", "soil", "top", "vs"), ["id", "x", "y", "ИГЭ", "Глубина", "vs"]),
        "cannot tell what “Глубина” means.*--column",
    ),
    "a repeated log": (lambda: table([*changed((2, 3, "30")), *changed((2, 3, "30"))[:3]]), "row 84.*rows stand apart"),
    "an unquoted decimal comma": (
        lambda: table([[*row[:4], "1", "93", row[5]] for row in rows()]),
        "7 cells under 6 headers",
    ),
    "a date for a number": (
        lambda: workbook("w.xlsx", {"a": [HEADER, *changed((1, 3, datetime.date(2024, 5, 2)))]}),
        r"row 3.*2024-05-02 \(a date\)",
    ),
    "a formula with no value": (
        lambda: workbook("w.xlsx", {"a": [HEADER, *changed((2, 3, "=1+1"))]}),
        "row 4.*never calculated",
    ),
    "an unknown soil": (
        lambda: table(
            [["a", 0, 0, "4b", 5]],
            ["id", "x", "y", "soil", "h"],
            crs="local",
            soils=write_rows("s.csv", [["soil", "vs"], ["4в", 190]]),
        ),
        "soil “4b” is not in s.csv",
    ),
    "layers of no borehole": (
        lambda: table(rows("id", "x", "y")[3:], HEADER[:3], layers=logs()),
        "borehole 103: no coordinates",
    ),
    "no velocity column": (lambda: table(rows(), [*HEADER[:5], "Speed"]), "Not recognised: “Speed”.*--column"),
    "an empty file": (lambda: table([], []), "empty"),
    "no such file": (lambda: {"boreholes": "absent.csv"}, "absent.csv: no such file"),
    "no hazard": (hazard, "No hazard"),
    "two hazards": (lambda: hazard(osr=8, pga=0.1), "More than one hazard"),
    "intensity as pga": (lambda: hazard(pga=8), "probably an intensity"),
    "gals as g": (lambda: hazard(pga=write_raster("h.tif", [[98.0]], SITE)), "probably cm/s2"),
    "pga as intensity": (lambda: hazard(osr=0.2), "use --pga"),
    "no return period": (lambda: hazard(osr_a=7, osr_b=8), "--return-period"),
    "a hazard elsewhere": (lambda: hazard(osr=write_raster("h.tif", [[8]], (30, 50, 31, 51))), "does not overlap"),
    "a raster with no crs": (
        lambda: hazard(osr=write_raster("h.tif", [[8]], SITE, None)),
        "has no CRS.*gdal_translate -a_srs",
    ),
    "an indefinite intensity": (lambda: zoned(zones(["<6", "7"])), "“<6”"),
    "two fields of hazard": (
        lambda: zoned(zones([7, 8], other=[8, 9]).rename(columns={"балл": "one"})),
        "--hazard-field: one, other",
    ),
}
for _name, (_build, _error) in REFUSALS.items():
    CASES[_name.replace(" ", "_")] = (_build, {"error": _error})

NOWHERE = np.nan
HAZARDS = {  # the OSR intensity west and east of the edge
    "roman and starred zones": (lambda: zoned(zones(["VIII", "9*"]).to_crs(3857)), (8, 9)),
    "a decimal comma in a shapefile": (lambda: zoned(zones(["7,5", "8"]).to_crs(32653), "zones.shp"), (7.5, 8)),
    "three maps in one layer": (
        lambda: zoned(
            zones([0, 0], A=[6, 8], B=[6, 8], C=[7, 8]),
            osr=None,
            return_period=1000,
            **dict.fromkeys(["osr_a", "osr_b", "osr_c"], "zones.gpkg"),
        ),
        (6.1906, 8),
    ),
    "two cells of osr": (lambda: hazard(osr=write_raster("h.tif", np.uint8([[7, 9]]), HALVES)), (7, 9)),
    "outside an untagged raster": (lambda: hazard(osr=write_raster("h.tif", [[8]], (135, 48, EDGE, 49))), (8, NOWHERE)),
    "nodata beside a valid pga": (
        lambda: hazard(pga=write_raster("h.tif", [[0.1, -1]], HALVES, nodata=-1)),
        (8, NOWHERE),
    ),
    "scale and offset": (
        lambda: hazard(osr=write_raster("h.tif", np.int16([[20, 30]]), HALVES, scale=0.1, offset=5)),
        (7, 8),
    ),
    "longitudes past 180": (
        lambda: hazard(osr=write_raster("h.tif", [[7, 9]], (HALVES[0] - 360, 48, HALVES[2] - 360, 49))),
        (7, 9),
    ),
    "zeros beside a valid pga": (lambda: hazard(pga=write_raster("h.tif", [[0.1, 0]], HALVES)), (8, NOWHERE)),
    "a band in metres a second squared": (
        lambda: hazard(pga=with_unit(write_raster("h.tif", [[0.980665]], SITE), "m s-2")),
        (8, 8),
    ),
    "pga in gals": (lambda: hazard(pga=196.133, hazard_unit="cm/s2"), (9, 9)),
    "ss and s1": (lambda: hazard(ss=0.5, s1=0.3), (9, 9)),
}
for _name, (_build, _osr) in HAZARDS.items():
    CASES[_name.replace(" ", "_")] = (_build, {"osr": _osr})


@case(id=["w", "e"], osr_intensity=[7, 9])
def across_the_180th_meridian():
    body = [["w", 179.99, 66, 300], ["e", -179.99, 66, 400]]
    return table(body, ["id", "lon", "lat", "vs30"], crs=None, osr=write_raster("h.tif", [[7, 9]], (179, 65, 181, 67)))


def keywords_of(name):
    given = {"osr": 8, **CASES[name][0]()}
    return {key: value for key, value in given.items() if value is not None}
