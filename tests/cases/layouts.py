"""The same four logs in every layout, and with their depths, units and headers written every way."""

from pathlib import Path

import openpyxl
from helpers import write_rows

from .builders import workbook
from .four_logs import (
    CATALOGUE,
    COLLARS,
    LOGS,
    PLACES,
    PLAIN,
    RIGHT,
    VS30,
    book,
    edited,
    layers,
    listed,
    register,
    sparse,
    text,
    typed,
)

FOOT = 0.3048


def under_headings(heading, columns="n h vs rho", repeat_header=False, titles=()):
    rows = [] if repeat_header else typed(columns, titles=titles)[:1]
    for name in LOGS:
        rows += [*heading(name), *typed(columns, name, titles)[0 if repeat_header else 1 :]]
    return rows


def where(name):
    return f"X={PLACES[name][0]}, Y={PLACES[name][1]}, отм. устья {COLLARS[name]} м".replace(".5 ", ",5 ")


def sheet_each(title="Скв.{}", before=lambda name: [], columns="h vs rho", **sheets):
    return book(**sheets, **{title.format(name): [*before(name), *typed(columns, name)] for name in LOGS})


def file_each(pattern, columns="h vs rho"):
    for name in LOGS:
        path = Path("logs", pattern.format(name))
        path.parent.mkdir(parents=True, exist_ok=True)
        write_rows(path, typed(columns, name))
    return text(CATALOGUE, layers="logs")


def across(titles, filler=""):
    header = [*CATALOGUE[0], *(title.format(number) for number in range(1, 5) for title in titles)]
    cells = {name: [value for layer in log for value in layer] for name, log in LOGS.items()}
    return [header, *([name, *PLACES[name], *own, *[filler] * (12 - len(own))] for name, own in cells.items())]


def across_under_titles():
    body = across(["h, м", "Vs, м/с", "ρ, г/см3"])
    top = [*CATALOGUE[0], *(title for number in range(1, 5) for title in (f"Слой {number}", "", ""))]
    return book(Лист=[top, ["", "", "", *body[0][3:]], *body[1:]])


def beside_one_another(titles):
    strips = [[[titles.format(name), "", ""], *typed("h vs rho", name), ["", "", ""]] for name in LOGS]
    return listed([[cell for row in rows for cell in (*row, "")] for rows in zip(*strips)])


def formatted(number_format, **titles):
    given = book(Лист=typed(titles=titles, h=lambda each: each["h"] * 100))
    saved = openpyxl.load_workbook(given["boreholes"])
    for cell in saved.active["D"][1:]:
        cell.number_format = number_format
    saved.save(given["boreholes"])
    return given


def interval(form, last):
    def cell(each):
        is_last = each["n"] == len(LOGS[each["id"]])
        return (last if is_last else form).format(each["top"], each["bottom"]).replace(".", ",")

    return text(sparse(typed("id north east Глубина vs rho", Глубина=cell)))


def last_is(value, column="h", columns=PLAIN):
    return text(typed(columns, **{column: lambda each: value if each["n"] == len(LOGS[each["id"]]) else each[column]}))


def bottom_up(rows):
    return [rows[0], *reversed(rows[1:])]


def with_row(row, after=4, rows=None):
    rows = rows or sparse(typed("id north east Грунт h vs rho", Грунт=lambda each: "грунт"))
    return book(Лист=[*rows[: after + 1], row, *rows[after + 1 :]])


def staircase():
    rows = typed("id north east top vs rho", titles={"top": "Глубина, м"})
    return text(
        [
            rows[0],
            *(each for row, layer in zip(rows[1:], layers()) for each in (row, [*row[:3], layer["bottom"], *row[4:]])),
        ]
    )


IN_CM = {"titles": {"h": "Мощность"}, "h": lambda each: each["h"] * 100}
IN_FEET = {
    "titles": {"h": "Thickness", "vs": "Vs"},
    "h": lambda each: each["h"] / FOOT,
    "vs": lambda each: each["vs"] / FOOT,
}
PASSED_OVER = r"totals or notes: rows 6\."

register(
    {
        "heading rows": lambda: listed(under_headings(lambda name: [[f"Скважина № {name}"]])),
        "heading rows over repeated headers": lambda: listed(
            under_headings(lambda name: [[], [f"Скв. {name}"]], repeat_header=True)
        ),
        "heading rows in two cells": lambda: listed(under_headings(lambda name: [["Скважина:", name]], "h vs rho")),
        "heading rows that are bare names": lambda: listed(
            under_headings(lambda name: [[f"С-{name}"]], titles={"n": "№"})
        ),
        "heading rows with places and collars": lambda: book(
            Лист=under_headings(lambda name: [[f"Скважина {name}"], [where(name)]], "z_bottom vs rho")
        ),
        "a sheet for each borehole": lambda: sheet_each(Каталог=CATALOGUE),
        "a sheet for each under its title": lambda: sheet_each(
            "Лист{}0",
            lambda name: [[f"Результаты ВСП по скважине № {name}"], ["X", PLACES[name][0]], ["Y", PLACES[name][1]]],
        ),
        "a sheet for each under a list of one": lambda: sheet_each(
            "Лист{}0", lambda name: [CATALOGUE[0], [name, *PLACES[name]], []], "n h vs rho"
        ),
        "a sheet for each with its own id column": lambda: sheet_each(columns=PLAIN),
        "a file for each borehole": lambda: file_each("BH{}_vs.csv"),
        "a file for each with its own id column": lambda: file_each("part {}.txt", "id h vs rho"),
        "layers across the columns": lambda: book(Лист=across(["h{}", "Vs{}", "ρ{}"])),
        "layers across with units and zeros": lambda: text(
            across(["Мощность {}, м", "Vs_{}, м/с", "Плотность {}-го слоя, г/см3"], 0)
        ),
        "layers across under their titles": across_under_titles,
        "layers across under repeated headers": lambda: text(across(["h", "Vs", "ρ"], "-")),
        "logs side by side": lambda: beside_one_another("Скв. {}"),
        "logs side by side under bare names": lambda: beside_one_another("С-{}"),
        "a table on its side": lambda: book(Лист=[list(column) for column in zip(*typed())]),
        "ids with and without the word": (
            lambda: listed(typed("id h vs rho", id=lambda each: f"Скв-{each['id']}")),
            "Скв-1 = 1",
        ),
        "elevations of bottoms": lambda: text(typed("id north east collar z_bottom vs rho")),
        "elevations of tops and bottoms": lambda: text(typed("id north east z_top z_bottom vs rho")),
        "elevations under collars in the list": lambda: book(
            Каталог=[[*row, COLLARS.get(row[0], "Отметка, м")] for row in CATALOGUE], Слои=typed("id z_bottom vs rho")
        ),
        "elevations headed as depths": (
            lambda: text(typed("id north east collar z_bottom vs rho", titles={"z_bottom": "Подошва"})),
            "read as elevations",
        ),
        "elevations headed as tops and bottoms": (
            lambda: text(typed("id north east z_top z_bottom vs rho", titles={"z_top": "от", "z_bottom": "до"})),
            "read as elevations",
        ),
        "elevations that put the rows in order": (
            lambda: text(bottom_up(typed("id north east z_bottom h vs rho"))),
            {"warning": "order of “Абс", **{name: values[::-1] for name, values in RIGHT.items()}},
        ),
        "depths with a minus sign": (
            lambda: text(typed("id north east bottom vs rho", bottom=lambda each: -each["bottom"])),
            "negative throughout",
        ),
        "intervals with an open end": lambda: interval("{} – {}", "> {}"),
        "intervals under thickness": lambda: text(typed(h=lambda each: f"{each['top']}-{each['bottom']}")),
        "intervals in words": lambda: interval("от {} до {} м", "ниже {}"),
        "a half space of no thickness": lambda: last_is(0),
        "a last bottom that was not reached": lambda: last_is(
            "не вскрыта", "bottom", "id north east top bottom vs rho"
        ),
        "a last thickness of more than": lambda: last_is(">10"),
        "tops alone": lambda: text(typed("id north east top vs rho")),
        "a profile written for plotting": staircase,
        "a log that starts below the surface": (
            lambda: text(edited(typed("id north east top bottom vs rho"), (1, 3, 1))),
            "extended up to the surface. Borehole: 1",
        ),
        "centimetres in a title": (
            lambda: book(Лист=[["Мощность дана в см, скорость в м/с"], *typed(**IN_CM)]),
            "read in cm",
        ),
        "centimetres in a footnote": (
            lambda: text([*typed(**IN_CM), ["Примечание: мощности – в сантиметрах"]]),
            "read in cm",
        ),
        "centimetres on another sheet": (
            lambda: book(Титул=[["Все размеры даны в см"]], Лист=typed(**IN_CM)),
            "read in cm",
        ),
        "centimetres in the number format": lambda: formatted('0" см"', h="Мощность"),
        "a number format against the header": (lambda: formatted('0" см"'), "cells that show cm"),
        "feet in a title with their subjects": (
            lambda: text([["Thickness in feet, Vs in ft/s"], *typed(**IN_FEET)]),
            "read in ft",
        ),
        "units in the next column": lambda: text(
            typed("id north east h unit vs unit2 rho", unit=lambda each: "ft", unit2=lambda each: "ft/s", **IN_FEET)
        ),
        "units typed in the cells": lambda: text(
            typed(
                titles={"h": "Мощность", "vs": "Vs"},
                h=lambda each: f"{each['h'] * 100:g} см",
                vs=lambda each: f"{each['vs']} м/с",
            )
        ),
        "see table is no centimetre": lambda: text(
            [["Мощность слоёв см. табл. 2, диаметр 127 мм"], *typed(titles={"h": "Мощность"})]
        ),
        "a row of vs30": (lambda: with_row(["", "", "", "Vs30", 30, 374, 2.1]), PASSED_OVER),
        "a row of vs30 under the id": (lambda: with_row([1, *PLACES["1"], "Vs30 =", "", 374.1, ""]), PASSED_OVER),
        "a summary with no label": (lambda: with_row([1, *PLACES["1"], 30, 374, 2.1], rows=typed()), PASSED_OVER),
        "a sum of thicknesses with no label": (lambda: with_row(["", "", "", "", 32]), PASSED_OVER),
        "column numbers only after a page break": (
            lambda: with_row([1, 2, 3, 4, 5, 6, 7], 2),
            "columns' numbers.*rows 4",
        ),
        "a water table among the layers": (lambda: with_row(["", "", "", "УГВ установившийся", 3.4]), PASSED_OVER),
        "both velocities in one cell": lambda: text(
            typed(titles={"vs": "Vp/Vs, м/с"}, vs=lambda each: f"{3 * each['vs']}/{each['vs']}")
        ),
        "stars and margins": (
            lambda: text(typed(vs=lambda each: f"{each['vs']}*" if each["n"] == 2 else f"{each['vs']}±15")),
            "a star or a ± after the number was ignored",
        ),
        "soils on their side": lambda: book(
            Слои=typed("id north east ИГЭ h", ИГЭ=lambda each: each["vs"]),
            Свойства=[
                ["Показатель", *(f"ИГЭ {each['vs']}" for each in layers())],
                ["Плотность, г/см3", *(each["rho"] for each in layers())],
                ["Vs природн., м/с", *(each["vs"] for each in layers())],
            ],
        ),
        "a folder for each borehole": lambda: file_each("{}/vs.csv"),
        "a summary among bottoms": (
            lambda: with_row([1, *PLACES["1"], 30, 374, 2.1], rows=typed("id north east bottom vs rho")),
            PASSED_OVER,
        ),
        "the whole surveys metres": (lambda: with_row(["", "", "", 131, 440, 2], 14, typed()), "rows 16"),
        "a page number": (lambda: with_row(["", "", "- 12 -"]), PASSED_OVER),
        "columns lettered and numbered": (
            lambda: with_row(["А", "Б", "В", "Г", 1, 2, 3], 2),
            "columns' numbers.*rows 4",
        ),
        "a soft hyphen in a header": lambda: text(typed(titles={"rho": "Плот\xadность, г/см3"})),
        "natural density": lambda: text(typed(titles={"rho": "ρ прир., г/см³"})),
        "revised values": lambda: text(typed(titles={"vs": "Vs уточн.", "rho": "Плотность принятая"})),
        "bulk mass": lambda: text(typed(titles={"rho": "Объемная масса"})),
        "a latin letter in a russian header": lambda: text(typed(titles={"rho": "Плотнoсть", "h": "Мощ-ность"})),
        "vp and elevations that agree": lambda: text(
            typed(f"{PLAIN} collar z_bottom Vp", Vp=lambda each: each["vs"] * 2)
        ),
    },
    **RIGHT,
)
register(
    {
        "one column of vs for each borehole": (
            lambda: listed(
                [["Подошва, м", *(f"Скв. {name}" for name in LOGS)], [10, 200, 100, 300, 400], [30, 400, 100, 300, ""]]
            ),
            {"warning": "read as their Vs", "vs30": [300, 100, 300, 400]},
        ),
        "depths in the headers": (
            lambda: text([[*CATALOGUE[0], "Vs 0-10", "Vs 10-30"], [*CATALOGUE[1], 200, 400]]),
            {"vs30": [300]},
        ),
        "a half space after the last column": (
            lambda: text(
                [[*CATALOGUE[0], "h1", "Vs1", "h2", "Vs2", "Vs полупространства"], [*CATALOGUE[1], 4, 200, 6, 200, 400]]
            ),
            {"vs30": [300]},
        ),
        "one log with no id": (
            lambda: text(typed("north east h vs", "1"), "К-7.csv"),
            {"id": ["К-7"], "vs30": VS30[:1]},
        ),
        "points with na for an id": (
            lambda: text(
                [["x", "y", "vs30", "station"], [0, 0, 150, "NA"], [9, 0, 180, ""], [0, 9, 210, "S"]], crs="local"
            ),
            {"id": ["#2", "#3", "S"], "vs30": [150, 180, 210], "warning": "named by their row numbers"},
        ),
        "a spike on the last reading": (
            lambda: workbook(
                "in.xlsx",
                {
                    "a": [
                        [*CATALOGUE[0], "depth", "vs"],
                        *([*CATALOGUE[1], z, 900 if z == 10 else 200] for z in range(1, 11)),
                    ]
                },
            ),
            {"vs30": [30 / (0.49 / 900 + 29.51 / 200)], "depth": [10]},
        ),
    }
)
