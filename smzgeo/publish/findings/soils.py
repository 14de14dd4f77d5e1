"""The soils (ИГЭ) as the logs show them."""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np

from ...language import say
from ...sites.boreholes import Borehole
from ...soil.profile import Layer
from .run import Findings
from .table import Column, Table, declared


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
    vp: float  # NaN if none is given
    sources: list[str]  # of its Vs


def _in_natural_order(code: str) -> list[tuple[int, str]]:
    """So that 2 comes before 10, and 4 before 4а."""
    return [(int(digits or 0), rest) for digits, rest in re.findall(r"(\d{0,9})(\D*)", code)]


def soil_summaries(boreholes: Sequence[Borehole]) -> list[SoilSummary]:
    layers_of: dict[str, list[Layer]] = {}
    thicknesses: dict[str, list[float]] = {}
    met_in: Counter[str] = Counter()
    for borehole in boreholes:
        coded = [(layer.soil or layer.soil_name, layer) for layer in borehole.profile if layer.soil or layer.soil_name]
        for code, run in groupby(coded, key=lambda each: each[0]):  # a sounding cuts one soil into many layers
            thicknesses.setdefault(code, []).append(sum(layer.thickness for _, layer in run))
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
                thickest=max((each for each in thicknesses[code] if each < math.inf), default=math.nan),
                vs=float(np.mean(vs)),
                least_vs=min(vs),
                greatest_vs=max(vs),
                density=float(np.mean([layer.density for layer in layers])),
                vp=float(np.mean([layer.vp for layer in layers if layer.vp] or [math.nan])),
                sources=sorted({layer.vs_source for layer in layers}),
            )
        )
    return summaries


def source_column(sources: Iterable[Iterable[str]]) -> Column:
    """Each row may have several."""
    names = {
        "": say("measured", context="Vs"),
        "SPT": say("from SPT"),
        "CPT": say("from CPT"),
        "refusals": say("assumed under SPT refusals"),
        "modulus": say("from the modulus"),
        "strength": say("from the strength"),
        "given": say("given as a mean"),
    }
    return Column("vs_source", say("Source of Vs"), [", ".join(names[name] for name in row) for row in sources])


def layer_columns(layers: Sequence[Layer]) -> list[Column]:
    return [
        Column("code", say("Soil code"), [layer.soil or None for layer in layers]),
        Column("name", say("Description"), [layer.soil_name or None for layer in layers], is_prose=True),
        Column("vs", say("Vs, m/s"), [layer.vs for layer in layers], 0),
        Column("density", say("Density, t/m³"), [layer.density for layer in layers], 2),
        declared("rigidity", [layer.rigidity for layer in layers]),
        Column("vp", say("Vp, m/s"), [layer.vp or math.nan for layer in layers], 0),
        source_column([layer.vs_source] for layer in layers),
    ]


def soil_table(findings: Findings) -> Table:
    soils = soil_summaries(findings.run.boreholes)
    columns = [
        Column("code", say("Soil code"), [soil.code or None for soil in soils]),
        Column("name", say("Description"), [soil.name or None for soil in soils], is_prose=True),
        Column("boreholes", say("Boreholes", context="a count"), [soil.boreholes for soil in soils], 0),
        Column("thickest", say("Greatest thickness, m"), [soil.thickest for soil in soils], 1),
        Column("vs", say("Mean Vs, m/s"), [soil.vs for soil in soils], 0),
        Column("least_vs", say("Least Vs, m/s"), [soil.least_vs for soil in soils], 0),
        Column("greatest_vs", say("Greatest Vs, m/s"), [soil.greatest_vs for soil in soils], 0),
        Column("density", say("Density, t/m³"), [soil.density for soil in soils], 2),
        declared("rigidity", [soil.vs * soil.density for soil in soils]),
        Column("vp", say("Vp, m/s"), [soil.vp for soil in soils], 0),
        source_column([soil.sources for soil in soils]),
    ]
    notes = [say("Velocities and density are means over each soil's layers.")] if soils else []
    return Table(say("Soils of the site"), [column for column in columns if not column.is_empty], notes)


def layer_table(findings: Findings) -> Table:
    names, layers, tops, bottoms = [], [], [], []
    for borehole in findings.run.boreholes:
        top = 0.0
        for layer in borehole.profile:
            names.append(borehole.id)
            layers.append(layer)
            tops.append(top)
            bottoms.append(top := round(top + layer.thickness, 6))
    code, name, *properties = layer_columns(layers)
    top_and_bottom = [
        Column("top", say("Top, m"), tops, 1),
        Column("bottom", say("Bottom, m"), [depth if depth < math.inf else math.nan for depth in bottoms], 1),
    ]
    return Table(say("The layers of each log"), [declared("id", names), code, name, *top_and_bottom, *properties])
