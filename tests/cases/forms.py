"""Boreholes in forms that must be read."""

import random
import shutil
import zipfile
from pathlib import Path

import geopandas as gpd
import numpy as np
from helpers import SHARED, write_rows

from .builders import (
    GK,
    HEADER,
    MSK,
    case,
    changed,
    layers,
    located,
    logs,
    one_log,
    rows,
    table,
    two_versions,
    wells,
    workbook,
    zones,
)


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
    flags=["from_readings;top_extended;density_assumed;short_log;rock_assumed;f0_upper_bound"],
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
    flags=[
        "vs_from_modulus;rock_assumed;f0_upper_bound",
        "vs_from_strength;rock_assumed;f0_upper_bound",
        "no_resonance",
    ],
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


@case()
def one_of_two_sheets_chosen():
    return {**two_versions(), "sheet": ["Новый"]}


@case()
def depths_of_elements_beside_the_collars_height():
    body = [[*row[:3], 102.5, *row[3:]] for row in rows()]
    return table(body, [*HEADER[:3], "H, м", "Мощность ИГЭ, м", "Плотность нормативная", "Vs изм., м/с"])


@case(warning="read as depths, not elevations", id=["a"], vs30=[300])
def a_log_from_the_bottom_up():
    return one_log(["bottom", "vs"], [30, 400], [10, 200])


@case(warning="“h” was read as thickness", id=["a"], depth=[37])
def thicknesses_that_grow():
    return one_log(["h", "vs"], *([h, 200] for h in (2, 5, 10, 20)))


@case(warning="“Vs ср.” was not taken as vs", id=["a"])
def an_average_velocity_beside_a_modulus():
    return one_log(["thickness", "E, МПа", "Vs ср."], [30, 24, 200])


@case()
def osr_maps_are_no_dynamic_coefficient():
    return table([[*row, 6, 6, 7] for row in rows()], [*HEADER, "A", "B", "C"])


@case(warning="“b” was taken as the dynamic coefficient", id=["a"], b=[3.5])
def a_given_dynamic_coefficient():
    return one_log(["thickness", "vs", "b"], [30, 200, 3.5])


@case()
def porosity_and_blow_counts_are_no_coordinates():
    body = [[*row, n % 7 / 10, n % 5 / 10, n, 2 * n] for n, row in enumerate(rows())]
    return table(body, [*HEADER, "e", "n", "N", "E"])


@case(id=["a"], x=[500_000])
def angles_under_n_and_e():
    return table([["a", "N48.4712°", "135°00'00\"", 300]], ["id", "N", "E", "vs30"], crs="EPSG:4326")


@case()
def ditto_marks():
    body = rows()
    marked = [["-//-", "»", "то же", *row[3:]] if row[0] == above[0] else row for above, row in zip(body, body[1:])]
    return table([body[0], *marked])


@case(warning=r"totals or notes: rows 3, 7, 8, 9, 10, 11, 12, 93\.")
def page_breaks_sections_totals_and_a_signature():
    numbering, body = list("123456"), rows()
    totals = [[label, "", "", 30, 2, 400] for label in ("Средние значения", "Ср. взвеш.", "Σ", "Итого скв. 103")]
    pause = [["Участок 2"], ["", "", "Продолжение таблицы 1"], numbering]
    return table([numbering, ["Участок 1"], *body[:3], *totals, *pause, *body[3:], ["Составил", "отдел", "", 2024]])


@case(id=["Site 1"], vs30=[300])
def an_id_that_reads_like_a_section():
    return table([["Site 1"], ["", 0, 0, 10, 2, 200], ["", 0, 0, 20, 2, 400]], crs="local")


@case()
def a_title_in_several_cells():
    return table(rows(), before=[["Каталог выработок", "", "", "Школа", "", "Лист первый"]])


@case()
def a_method_over_the_velocities():
    body = [[*row[:5], float(row[5]) * 2.5, row[5]] for row in rows()]
    return table([[*[""] * 5, "Vp", "Vs"], *body], [*HEADER[:5], "Сейсморазведка", ""])


@case(warning="“Плотность частиц” was not taken", id=["a"], flags=["density_assumed;rock_assumed;f0_upper_bound"])
def numbers_in_a_merged_header():
    soils = [["ИГЭ", "Vs", "Плотность", ""], ["", "", "частиц", "0.85"], ["1", "200", "2.7", "1.9"]]
    sheets = {"Грунты": soils, "Слои": [["id", "x", "y", "ИГЭ", "Мощность"], ["a", 23503608, 5370752, "1", "30"]]}
    return workbook("w.xlsx", dict(reversed(sheets.items())), ["A1:A2", "B1:B2", "C1:D1"])


@case(warning="not elevations")
def water_levels_that_may_be_elevations():
    return table([[*row, 96.5] for row in rows()], [*HEADER, "УГВ, м"])


@case(warning="MapInfo also writes 0")
def a_blank_water_depth_in_mapinfo():
    wells().assign(gwl=0.0).to_file("w.tab", driver="MapInfo File")
    return {"boreholes": "w.tab", "layers": logs(), "out_crs": GK}


@case()
def a_zipped_shapefile_in_the_systems_code_page():
    wells().rename(columns={"id": "Скважина"}).to_file("w.shp", encoding="cp1251")
    Path("w.cpg").write_text("System")
    with zipfile.ZipFile("wells.zip", "w") as archive:
        for part in Path().glob("w.*"):
            archive.write(part)
    return {"boreholes": "wells.zip", "layers": logs()}
