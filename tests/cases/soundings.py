"""Penetration tests, alone and beside logs of Vs."""

from .four_logs import CATALOGUE, LOGS, VS30, book, register, text, typed

AT_20, AT_50 = 97 * 20**0.314, 97 * 50**0.314
ID_AND_PLACE, HERE = CATALOGUE[:2]


def blows(header, *rows):
    return text([[*ID_AND_PLACE, *header], *([*HERE, *row] for row in rows)])


def cone(header, tip=5.0, sleeve=40, bad=()):
    """Every 2 cm down to 12 m."""
    steps = range(1, 601)
    return [header, *([f"{step / 50:.2f}".replace(".", ","), -9999 if step in bad else tip, sleeve] for step in steps)]


def beside_vs(count):
    """Uniform ground, measured at 1.2 times what its blow count gives. The last borehole has only the count."""
    measured = [["id", "thickness", "vs"], *([name, 30, 1.2 * AT_20] for name in list(LOGS)[:count])]
    tested = [["id", "depth", "SPT N"], *([name, depth, 20] for name in LOGS for depth in (1, 10, 20, 30))]
    return book(Каталог=CATALOGUE, Vs=measured, SPT=tested)


register(
    {
        "spt at depths": (
            lambda: blows(["Глубина, м", "Число ударов"], [1.5, 20], [3, 20], [30, 20]),
            {"vs30": [AT_20]},
        ),
        "spt over short drives": (
            lambda: blows(["from", "to", "N"], [1.5, 1.95, "7-9-11"], [3, 3.45, "20/30"], [4.5, 4.95, 20]),
            {"vs30": [AT_20], "warning": "“N” was taken as the blow count"},
        ),
        "spt by layer with a refusal": (
            lambda: blows(["thickness", "spt_n"], [10, 20], [10, "50/8"], [10, "отказ"]),
            {"vs30": [3 / (1 / AT_20 + 2 / AT_50)], "warning": "SPT refusal"},
        ),
        "spt where a layer has no vs": (
            lambda: blows(["thickness", "vs", "N60"], [15, 100, ""], [15, "", 20]),
            {"vs30": [2 / (1 / 100 + 1 / AT_20)]},
        ),
        "spt by soil": (
            lambda: book(Слои=[[*ID_AND_PLACE, "ИГЭ", "Мощность"], [*HERE, 2, 30]], ИГЭ=[["ИГЭ", "N SPT"], [2, 20]]),
            {"vs30": [AT_20]},
        ),
        "a raw cone test with bad readings": (
            lambda: book(Каталог=CATALOGUE[:2], **{"Скв. 1": cone(["Глубина, м", "qc, МПа", "fs, кПа"], bad=(7, 300))}),
            {"depth": [12], "id": ["1"], "warning": "2 bad readings out of 600 were passed over.*rows 8, 301"},
        ),
        "a cone test beside logs of vs": (
            lambda: book(
                Каталог=CATALOGUE,
                Слои=typed("id h vs"),
                **{"Скв. 1": cone(["Глубина", "Лобовое, МПа", "Боковое, кПа"])},
            ),
            {"vs30": VS30, "warning": "Local factor for CPT.*1 pair of logs. It was not applied"},
        ),
        "a local factor from three pairs": (
            lambda: beside_vs(3),
            {"vs30": [1.2 * AT_20] * 4, "warning": "SPT: measured Vs is 1.20 times.*3 pairs.*was applied"},
        ),
        "a local factor from too few pairs": (
            lambda: beside_vs(2),
            {"vs30": [1.2 * AT_20] * 2 + [AT_20] * 2, "warning": "1.20 times.*takes three pairs"},
        ),
        "a cone test in the wrong units": (
            lambda: book(Каталог=CATALOGUE[:2], **{"Скв. 1": cone(["depth", "qc, kPa", "fs, kPa"])}),
            {"error": "cannot tell the units of the cone test"},
        ),
        "a cone test with no friction": (lambda: blows(["depth", "qc"], [1, 5], [2, 6]), {"error": "--column fs="}),
        "two soundings under one id": (
            lambda: blows(["depth", "spt_n"], *([depth, 20] for depth in (2, 4, 6, 8, 1, 3, 5, 7))),
            {"error": "row 6.*goes back from 8 to 1 m"},
        ),
    }
)
