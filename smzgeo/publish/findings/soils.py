"""The soils (ИГЭ) as the logs show them."""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...language import say
from ...sites.boreholes import Borehole
from ...soil.profile import Layer
from .run import Findings
from .words import Table, number

_MOST_ROWS = 60


class SoilSummary(NamedTuple):
    """The means are over its layers."""

    code: str
    name: str
    boreholes: int
    thickest: float  # m; NaN if it is only ever an open-ended last layer
    vs: float
    least_vs: float
    greatest_vs: float
    density: float


def _in_natural_order(code: str) -> list[tuple[int, str]]:
    """So that 2 comes before 10, and 4 before 4а."""
    return [(int(digits or 0), rest) for digits, rest in re.findall(r"(\d{0,9})(\D*)", code)]


def soil_summaries(boreholes: Sequence[Borehole]) -> list[SoilSummary]:
    layers_of: dict[str, list[Layer]] = {}
    met_in: Counter[str] = Counter()
    for borehole in boreholes:
        coded = [(layer.soil or layer.soil_name, layer) for layer in borehole.profile if layer.soil or layer.soil_name]
        met_in.update({code for code, _ in coded})
        for code, layer in coded:
            layers_of.setdefault(code, []).append(layer)
    summaries = []
    for code in sorted(layers_of, key=_in_natural_order):
        layers = layers_of[code]
        vs = [layer.vs for layer in layers]
        names = Counter(layer.soil_name for layer in layers if layer.soil_name)
        summaries.append(
            SoilSummary(
                code=layers[0].soil,
                name=names.most_common(1)[0][0] if names else "",
                boreholes=met_in[code],
                thickest=max((layer.thickness for layer in layers if layer.thickness < math.inf), default=math.nan),
                vs=float(np.mean(vs)),
                least_vs=min(vs),
                greatest_vs=max(vs),
                density=float(np.mean([layer.density for layer in layers])),
            )
        )
    return summaries


def soil_table(findings: Findings) -> Table | None:
    soils = soil_summaries(findings.run.boreholes)
    if not soils:
        return None
    rows = []
    for soil in soils[:_MOST_ROWS]:
        least, greatest = number(soil.least_vs, 0), number(soil.greatest_vs, 0)
        vs = least if least == greatest else f"{number(soil.vs, 0)} ({least}–{greatest})"
        measures = [number(soil.thickest, 1), vs, number(soil.density), number(soil.vs * soil.density, 0)]
        rows.append([soil.code or "—", soil.name[:200] or "—", str(soil.boreholes), *measures])
    header = [
        *(say("Soil code"), say("Description"), say("Boreholes", context="a count"), say("Greatest thickness, m")),
        *(say("Vs, m/s"), say("Density, t/m³"), say("Rigidity, t/(m²·s)")),
    ]
    notes = [say("Vs and density are means over each soil's layers, with the range of Vs where it varies.")]
    if len(soils) > _MOST_ROWS:
        notes.append(say("Shown: the first {shown} of {total}.", shown=_MOST_ROWS, total=len(soils)))
    table = Table(say("Soils of the site"), header, rows, notes, text_columns=(1,))
    if any(soil.name for soil in soils):
        return table
    return table._replace(header=header[:1] + header[2:], rows=[row[:1] + row[2:] for row in rows], text_columns=())
