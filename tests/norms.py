"""The five codes written out again from their sources' tables, with nothing of smzgeo, and two synthetic surveys."""

import json
import math
from typing import NamedTuple

import numpy as np
from helpers import write_rows

CODES = ("sp14", "continuous", "nehrp", "ec8-1", "ec8-2")
OSR, PGA = 7.8, 0.24  # the hazard under the first, and under the others
FA = {
    "A": [0.8] * 5,
    "B": [1] * 5,
    "C": [1.2, 1.2, 1.1, 1, 1],
    "D": [1.6, 1.4, 1.2, 1.1, 1],
    "E": [2.5, 1.7, 1.2, 0.9, 0.9],
}
FV = {
    "A": [0.8] * 5,
    "B": [1] * 5,
    "C": [1.7, 1.6, 1.5, 1.4, 1.3],
    "D": [2.4, 2, 1.8, 1.6, 1.5],
    "E": [3.5, 3.2, 2.8, 2.4, 2.4],
}
EUROCODE = {  # S, TB and TC of the classes A to E, and TD
    "ec8-1": ([(1, 0.15, 0.4), (1.2, 0.15, 0.5), (1.15, 0.2, 0.6), (1.35, 0.2, 0.8), (1.4, 0.15, 0.5)], 2),
    "ec8-2": ([(1, 0.05, 0.25), (1.35, 0.05, 0.25), (1.5, 0.1, 0.25), (1.8, 0.1, 0.3), (1.6, 0.05, 0.25)], 1.2),
}


def hazard_for(code):
    return {"osr": OSR} if code == "sp14" else {"pga": PGA}


def _stepped(table, name, level):
    return np.interp(level, np.arange(1, 6) * (0.25 if table is FA else 0.1), table[name])


def _reduction(table, rigidity, level):
    by_class = [_stepped(table, name, level) / table[name][0] for name in "EDCBA"]
    return np.interp(math.log10(rigidity), np.log10([150, 460, 1100, 2200, 4080]), by_class)


def _two_periods(plateau, at_one_second):
    def sa(t):
        if t < 0.2 * at_one_second / plateau:
            return plateau * (0.4 + 3 * t * plateau / at_one_second)
        return min(plateau, at_one_second / t, 8 * at_one_second / t**2)

    return sa


def _one(code, rigidity, vs30):
    """Whole points, site class, and Sa as a function of the period."""
    intensity = (OSR if code == "sp14" else 8 + math.log2(PGA / 0.1)) + 1.67 * math.log10(655 / rigidity)
    points, ss, s1 = math.floor(intensity + 0.5), 2.5 * PGA, PGA
    if code == "sp14":
        worse = max(
            (rigidity <= 1500) + (rigidity < 350) + (rigidity < 200), (vs30 <= 700) + (vs30 < 250) + (vs30 < 150)
        )
        peak, end = 0.1 * 2 ** (max(points, intensity) - 7), 0.8 if worse > 1 else 0.4
        return (
            points,
            ["I", "II", "III", "IV"][worse],
            lambda t: peak * (1 + 15 * t if t < 0.1 else 2.5 if t < end else max(0.8, 2.5 * (end / t) ** 0.5)),
        )
    if code in EUROCODE:
        number = (vs30 <= 800) + (vs30 <= 360) + (vs30 < 180)
        (s, tb, tc), td = EUROCODE[code][0][number], EUROCODE[code][1]
        return (
            points,
            "ABCD"[number],
            lambda t: PGA * s * (1 + 1.5 * t / tb if t < tb else 2.5 * min(1, tc / t, tc * td / t**2)),
        )
    name = "ABCDE"[(vs30 <= 1500) + (vs30 <= 760) + (vs30 <= 360) + (vs30 < 180)]
    if code == "nehrp":
        return points, name, _two_periods(ss * _stepped(FA, name, ss), s1 * _stepped(FV, name, s1))
    fa = 10**1.1 / rigidity**0.34 * _reduction(FA, rigidity, ss)
    return points, name, _two_periods(ss * fa, s1 * 10**1.75 / rigidity**0.52 * _reduction(FV, rigidity, s1))


class Expected(NamedTuple):
    points: int
    site_class: str
    curves: list

    def sa(self, periods):
        return np.array([max(curve(float(t)) for curve in self.curves) for t in periods])

    @property
    def pga(self):
        return self.sa([0])[0]


def load(code, grounds):
    """The envelope over pairs of rigidity and Vs30."""
    points, classes, curves = zip(*(_one(code, float(rigidity), float(vs30)) for rigidity, vs30 in grounds))
    return Expected(max(points), max(classes), list(curves))  # I to IV sort as text too


WEST, SOUTH, DENSITY = 450_000, 5_790_000, 1.8


class Survey(NamedTuple):
    """Uniform logs. A parcel is a box whose edges follow the cells, and no borehole is near it."""

    boreholes: dict  # by name: metres east and north, and Vs
    cell: float
    size: tuple
    parcels: dict

    def ground(self, name):
        return DENSITY * self.boreholes[name][2], self.boreholes[name][2]

    def write(self, folder):
        """The keywords of `microzonate`."""
        rows = [[name, WEST + x, SOUTH + y, 35, vs, DENSITY] for name, (x, y, vs) in self.boreholes.items()]
        logs = write_rows(folder / "logs.csv", [["id", "easting", "northing", "thickness", "vs", "density"], *rows])
        features = [
            {
                "type": "Feature",
                "properties": {"number": name},
                "geometry": {
                    "type": "Polygon",
                    "coordinates": [[[WEST + x, SOUTH + y] for x, y in ((w, s), (e, s), (e, n), (w, n), (w, s))]],
                },
            }
            for name, (w, s, e, n) in self.parcels.items()
        ]
        crs = {"type": "name", "properties": {"name": "EPSG:32648"}}
        (folder / "parcels.geojson").write_text(
            json.dumps({"type": "FeatureCollection", "crs": crs, "features": features})
        )
        extent = (WEST, SOUTH, WEST + self.size[0], SOUTH + self.size[1])
        parcels = str(folder / "parcels.geojson")
        return {"boreholes": logs, "crs": 32648, "extent": extent, "resolution": self.cell, "parcels": parcels}


def _town():
    """Ground that stiffens eastwards, with a scatter that the map smooths away."""
    scatter = iter(np.random.default_rng(1).lognormal(0, 0.15, 24))
    boreholes = {
        f"T{row}{column}": (310 + 600 * column, 310 + 600 * row, round(150 * 1.28**column * next(scatter)))
        for row in range(4)
        for column in range(6)
    }
    return Survey(boreholes, 40, (3600, 2400), {"wide": (400, 560, 2800, 640), "small": (2360, 1160, 2440, 1240)})


TERRITORY = _town()
SITE = Survey(
    {"soft": (20, 20, 165), "mid": (140, 20, 290), "stiff": (80, 120, 560), "hard": (150, 110, 420)},
    4,
    (160, 140),
    {"wide": (40, 56, 140, 64), "small": (100, 92, 112, 104)},
)
