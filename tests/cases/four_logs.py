"""A synthetic survey of four boreholes, small enough to retype in any form, and the means to register such forms."""

import itertools

from helpers import write_rows

from .builders import CASES, GK, workbook

PLACES = {"1": (5370752, 23503608), "2": (5370846, 23503742), "3": (5370988, 23503520), "4": (5370700, 23503850)}
COLLARS = {"1": 101.5, "2": 103.2, "3": 99.8, "4": 100.4}
LOGS = {
    "1": [(2.5, 180, 1.8), (7.5, 260, 1.9), (12, 420, 2.05), (10, 900, 2.4)],
    "2": [(3.6, 160, 1.75), (10.4, 240, 1.9), (18, 450, 2.1)],
    "3": [(1.5, 200, 1.85), (4.5, 310, 1.95), (9, 520, 2.1), (20, 1100, 2.5)],
    "4": [(5, 150, 1.7), (11, 220, 1.85), (16, 380, 2.0)],
}
VS30 = [
    30 / (2.5 / 180 + 7.5 / 260 + 12 / 420 + 8 / 900),
    30 / (3.6 / 160 + 10.4 / 240 + 16 / 450),
    30 / (1.5 / 200 + 4.5 / 310 + 9 / 520 + 15 / 1100),
    30 / (5 / 150 + 11 / 220 + 14 / 380),
]
MEAN_DENSITY = [62.55 / 30, 59.66 / 30, 67.95 / 30, 56.85 / 30]
RIGHT = {"id": list(LOGS), "vs30": VS30, "rigidity": [vs * density for vs, density in zip(VS30, MEAN_DENSITY)]}
TITLES = {
    "id": "№ скв.",
    "north": "X (север)",
    "east": "Y (восток)",
    "n": "№ слоя",
    "h": "Мощность, м",
    "top": "Кровля, м",
    "bottom": "Подошва, м",
    "vs": "Vs, м/с",
    "rho": "Плотность, г/см3",
    "collar": "Абс. отметка устья, м",
    "z_top": "Отметка кровли, м",
    "z_bottom": "Абс. отметка подошвы слоя, м",
}
PLAIN = "id north east h vs rho"
CATALOGUE = [[TITLES[name] for name in ("id", "north", "east")], *([name, *place] for name, place in PLACES.items())]


def layers(only=None):
    for name, log in LOGS.items():
        bottoms = [round(depth, 2) for depth in itertools.accumulate(layer[0] for layer in log)]
        for number, ((h, vs, rho), top, bottom) in enumerate(zip(log, [0, *bottoms], bottoms), start=1):
            if only in (None, name):
                collar, (north, east) = COLLARS[name], PLACES[name]
                values = (name, north, east, number, h, top, bottom, vs, rho, collar)
                yield dict(zip(TITLES, (*values, round(collar - top, 2), round(collar - bottom, 2))))


def typed(columns=PLAIN, only=None, titles=(), **changes):
    """A header and rows. `titles` replaces headers; each of `changes` computes a column from a layer."""
    names = columns.split()
    header = [{**TITLES, **dict(titles)}.get(name, name) for name in names]
    return [
        header,
        *([changes[name](each) if name in changes else each[name] for name in names] for each in layers(only)),
    ]


def sparse(rows, width=3):
    """With the id and the place only on each borehole's first row."""
    return [
        rows[0],
        *(row if row[0] != above[0] else [*[""] * width, *row[width:]] for above, row in zip(rows, rows[1:])),
    ]


def edited(rows, *edits):
    for row, position, value in edits:
        rows[row][position] = value
    return rows


def text(rows, name="in.csv", **keywords):
    return {"boreholes": write_rows(name, rows, delimiter=";"), "crs": GK, **keywords}


def book(**sheets):
    return workbook("in.xlsx", sheets)


def listed(rows, **keywords):
    return {**book(Каталог=CATALOGUE, Слои=rows), **keywords}


def register(cases, **usual):
    """Each case is a builder, or a builder and what it must give instead of the `usual`."""
    for name, case in cases.items():
        build, own = case if isinstance(case, tuple) else (case, {})
        right = {**usual, **({"warning": own} if isinstance(own, str) else own)}
        error, warning = right.pop("error", None), right.pop("warning", None)
        assert (key := name.replace(" ", "_")) not in CASES, name
        CASES[key] = (build, {"error": error, "warning": warning, "osr": None, "columns": right})
