"""The four logs with a slip in them, which must be refused by its row or named in a warning."""

import datetime
import shutil

from .four_logs import CATALOGUE, LOGS, PLAIN, VS30, book, edited, listed, register, sparse, text, typed
from .layouts import IN_CM, IN_FEET, bottom_up, file_each, under_headings


def id_on_the_second_row(columns=PLAIN, only=LOGS):
    rows = sparse(typed(columns))
    for above, below in list(zip(rows[1:], rows[2:]))[::-1]:
        if above[0] in only:
            above[:3], below[:3] = below[:3], above[:3]
    return rows


def without_the_id(columns, name="2"):
    return [["" if row[0] == name else row[0], *row[1:]] for row in sparse(typed(columns), 1)]


def as_one_id(columns):
    return text([[*typed(columns)[1][:3], *row[3:]] if row[0] == "2" else row for row in typed(columns)])


def parted_by_empty_rows():
    rows = typed("id h vs rho")[:1]
    for name, speeds in zip(LOGS, ([200, 250], [260, 300], [200, 300], [200, 300])):
        rows += [["" if name == "2" else name, 5, speeds[0], 2], ["", 25, speeds[1], 2], []]
    return listed(rows)


def two_files_of_one_borehole():
    given = file_each("{}.csv")
    shutil.copyfile("logs/1.csv", "logs/1 old.csv")
    return given


def swapped_velocities():
    return text(typed("id north east h Vp vs rho", Vp=lambda each: each["vs"], vs=lambda each: each["vs"] * 2.1))


def feet_beside_pounds():
    titles = {**IN_FEET["titles"], "rho": "Unit weight (pcf)"}
    return text(typed(**{**IN_FEET, "titles": titles}, rho=lambda each: each["rho"] / 0.0160185))


register(
    {
        "feet beside pounds": (feet_beside_pounds, {"error": "thickness=ft.{1,8}vs=ft/s"}),
        "centimetres of no stated column": (
            lambda: text([["Данные в см"], *typed(**IN_CM)]),
            {"error": "--unit thickness=cm"},
        ),
        "vs above vp": (swapped_velocities, {"error": "row 2, borehole 1: Vs 378 is not below Vp 180"}),
        "layer numbers that restart": (
            lambda: as_one_id("id north east n h vs"),
            {"error": "row 6.*numbers go back from 4 to 1"},
        ),
        "bottoms that restart": (
            lambda: as_one_id("id north east bottom vs"),
            {"error": "row 6.*goes back from 32 to 3.6"},
        ),
        "a log pasted twice": (
            lambda: text([*typed(only="1"), *typed(only="1")[1:]]),
            {"error": "row 6.*repeats itself"},
        ),
        "an id left out": (lambda: listed(without_the_id("id h vs rho")), {"error": "row 6, borehole 1: Vs falls"}),
        "a heading row left out": (
            lambda: listed(
                under_headings(lambda name: [] if name == "3" else [[f"Скв. {name}"]], "h vs"), skip_invalid=True
            ),
            {"id": ["1", "4"], "vs30": VS30[::3]},
        ),
        "two files of one borehole": (two_files_of_one_borehole, {"error": "borehole 1: it already has a log in"}),
        "an id left out after an empty row": (
            parted_by_empty_rows,
            {"error": "row 5, borehole 1: no id under an empty row"},
        ),
        "ids in mid block are never kept": (
            lambda: text(id_on_the_second_row(), skip_invalid=True),
            {"error": "None is usable"},
        ),
        "ids in mid block by bottoms": (
            lambda: text(id_on_the_second_row("id north east bottom vs"), skip_invalid=True),
            {"error": "None is usable"},
        ),
        "ids in mid block beside elevations": (
            lambda: text(id_on_the_second_row("id north east z_bottom h vs"), skip_invalid=True),
            {"error": "None is usable"},
        ),
        "ids in mid block by tops": (
            lambda: text(id_on_the_second_row("id north east top bottom vs"), skip_invalid=True),
            {"error": "None is usable"},
        ),
        "one id in mid block takes two logs": (
            lambda: text(id_on_the_second_row(only=["3"]), skip_invalid=True),
            {"id": ["1", "4"], "vs30": VS30[::3], "warning": r"invalid \(2\): 2, 3. That is 7 rows"},
        ),
        "a log with no id is not kept on another": (
            lambda: listed(without_the_id("id h vs rho", "4"), skip_invalid=True),
            {"id": ["1", "2"], "vs30": VS30[:2]},
        ),
        "an id copied a row too far takes both logs": (
            lambda: text(edited(typed(), (5, 0, "1")), skip_invalid=True),
            {"id": ["3", "4"], "vs30": VS30[2:]},
        ),
        "an id typed a row too soon takes both logs": (
            lambda: text(edited(typed(), (4, 0, "2")), skip_invalid=True),
            {"id": ["3", "4"], "vs30": VS30[2:]},
        ),
        "an id copied too far in a table with no places": (
            lambda: listed(edited(typed("id h vs"), (5, 0, "1"))),
            "row 7, borehole 2: its first layers may stand under the id above",
        ),
        "an id left out under a log that ends in soil": (
            lambda: text(edited(sparse(typed()), (8, 0, ""), (8, 1, ""), (8, 2, ""))),
            {"error": "row 9, borehole 2: Vs falls from 450 to 200"},
        ),
        "a thickness times ten in one of two logs": (
            lambda: text(edited(typed()[:8], (1, 3, 25))),
            "row 2, borehole 1: a thickness of 25 m",
        ),
        "elevations with no collar": (
            lambda: text(typed("id north east z_bottom vs")),
            {"error": "no collar elevation"},
        ),
        "a date for a water depth": (
            lambda: book(Лист=typed(f"{PLAIN} УГВ", УГВ=lambda each: datetime.date(2024, 5, 1))),
            {"error": "row 2.*water_depth.*is a date"},
        ),
        "a log that starts far down": (
            lambda: text([row for row in typed("id north east top bottom vs") if row[3] not in (0, 2.5)][:3]),
            {"error": "a gap between 0 and 10 m"},
        ),
        "several logs with no id": (lambda: text(typed("north east h vs")), {"warning": "by their positions"}),
        "two logs under one id": (lambda: as_one_id(PLAIN), "row 6, borehole 1: Vs falls from 900 to 160"),
        "two rows pasted twice": (
            lambda: text([*typed()[:3], *typed()[1:]]),
            "row 4, borehole 1: this layer repeats row 2",
        ),
        "a lost row": (
            lambda: text([row for row in typed("id north east n h vs") if row[5] != 260]),
            "row 3.*there is no layer 2",
        ),
        "a thickness times ten": (lambda: text(edited(typed(), (2, 3, 75))), "row 3, borehole 1: a thickness of 75 m"),
        "elevations under depth": (
            lambda: text(typed("id north east collar z_bottom vs", titles={"z_bottom": "Глубина"})),
            {"error": "--column bottom_elevation=Глубина"},
        ),
        "depths under thickness": (lambda: text(typed(h=lambda each: each["bottom"])), "only grows.*--column"),
        "depths under thickness in one log": (
            lambda: text(typed(h=lambda each: each["bottom" if each["id"] == "1" else "h"])),
            "borehole 1: its thicknesses only grow",
        ),
        "a thickness that its elevation denies": (
            lambda: text(edited(typed(f"{PLAIN} z_bottom"), (2, 3, 5.7))),
            "row 3, borehole 1: its elevation disagrees",
        ),
        "a thickness that the total depth denies": (
            lambda: text(
                edited(typed(f"{PLAIN} Забой", Забой=lambda each: 35 if each["id"] == "3" else 32), (2, 3, 75))
            ),
            "borehole 1: its layers add up to 99.5 m",
        ),
        "a vs30 that the layers deny": (
            lambda: book(
                Каталог=[[*row, vs] for row, vs in zip(CATALOGUE, ["Vs30", 450, *VS30[1:]])], Слои=typed("id h vs")
            ),
            "borehole 1: its layers give a Vs30 of 374 m/s, but the table says 450",
        ),
        "a top layer times ten": (lambda: text(edited(typed(), (1, 4, 1800))), "row 2, borehole 1: Vs 1800"),
        "a middle layer times ten": (
            lambda: text(edited(typed("id north east h vs"), (6, 4, 2400))),
            "row 7, borehole 2: Vs 2400",
        ),
        "a last layer times ten": (
            lambda: text(edited(typed("id north east h vs"), (14, 4, 3800))),
            "row 15, borehole 4: Vs 3800",
        ),
        "a top layer over ten": (lambda: text(edited(typed(), (1, 4, 18))), "row 2, borehole 1: Vs 18 "),
        "a last layer over ten": (lambda: text(edited(typed(), (4, 4, 90))), "row 5, borehole 1: Vs 90 "),
        "centimetres that nothing states": (lambda: text(typed(**IN_CM)), "are the depths in metres"),
        "logs upside down": (lambda: text(bottom_up(typed())), "upside down"),
        "a density under an unknown header": (lambda: text(typed(titles={"rho": "D"})), "was not used: “D”"),
        "numbers under no header": (
            lambda: book(Лист=edited(typed(), (0, 5, ""))),
            r"not used: column F \(no header\)",
        ),
        "numbers above the header": (lambda: text([typed()[1], *typed()]), "above the header were not used: rows 1"),
        "an unreadable vp spoils no log": (
            lambda: text(typed(f"{PLAIN} Vp", Vp=lambda each: "н.о." if each["n"] == 1 else 2000)),
            {"vs30": VS30, "warning": "“Vp” was taken as not given on rows 2, 6"},
        ),
    }
)
