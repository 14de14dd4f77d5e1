"""The formulas of a run with its own constants, and the meaning of every symbol.

An equation is plain text in which [a|b] is a fraction and ^{a} a power.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...language import Capitalised, say, voice
from ...sites.hazard.hazard_map import rock_pga_at
from ...sites.methods.base import IncrementMethod
from ...sites.methods.rigidity import Method as ByRigidity
from ...soil.correlations import DENSITY_BY_VS
from .run import Findings
from .table import Table
from .words import number

VARIABLE = re.compile(r"<(\S+) (\w+)>")  # a symbol, and the borehole's value that it stands for


def localised(equation: str) -> str:
    return re.sub(r"(?<=\d)\.(?=\d)", ",", equation) if voice().lang == "ru" else equation


def in_line(equation: str) -> str:
    """As running text.

    >>> in_line("[a + b|c]·2^{I − 7}")
    '(a + b) / c·2^(I − 7)'
    """

    def bracketed(part: str) -> str:
        return f"({part})" if " " in part else part

    flat = re.sub(r"\[([^|]*)\|([^]]*)]", lambda found: " / ".join(map(bracketed, found.groups())), equation)
    return localised(re.sub(r"\^\{([^}]*)}", lambda found: "^" + bracketed(found[1]), flat))


class Formula(NamedTuple):
    name: str  # by which the worked example cites it
    lead: str
    equation: str
    terms: str = ""

    def __str__(self) -> str:
        return " ".join(filter(None, [f"{self.lead}:", self.equation and f"{in_line(self.equation)}.", self.terms]))


def pga_at_eight(findings: Findings) -> float:
    """On rock, under 8 points on average soil."""
    return float(rock_pga_at(np.array(8), findings.options.conversion))


def of_hazard(findings: Findings) -> Iterator[Formula]:
    run, at_eight = findings.run, pga_at_eight(findings)
    if len(run.osr_maps) > 1:
        terms = say("Tr is the return period in years. The line's constants m and n are fitted by least squares.")
        yield Formula(
            "line", say("The initial intensity I₀ lies on a line through the maps"), "I₀ = m + n·lg Tr", terms
        )
    spectral = say("Ss and S1 are the spectral accelerations on rock, at short periods and at 1 s, in g.")
    if run.hazard_is_intensity:
        terms = say(
            "It doubles with each point of the initial intensity I₀, and rock shakes a point less than average soil."
        )
        yield Formula("rock", say("The peak acceleration on rock, in g"), f"A = {at_eight:g}·2^{{I₀ − 8}}", terms)
    if findings.options.ss is None:
        yield Formula("ss", say("The spectrum on rock, from its peak acceleration A"), "Ss = 2.5·A;  S1 = A", spectral)
    else:
        yield Formula("ss", say("The peak acceleration on rock, in g"), "A = 0.4·Ss", spectral)
    if findings.has_intensity and not run.hazard_is_intensity:
        terms = say("{pga:g} g on rock answers to 8 points on average soil.", pga=at_eight)
        yield Formula("initial", say("The initial intensity"), f"I₀ = 8 + log₂([A|{at_eight:g}])", terms)


def _of_estimates(findings: Findings) -> Iterator[Formula]:
    sources = findings.vs_sources
    if "SPT" in sources:
        terms = say("Nspt is the blow count for 30 cm, held within 1 to 50 (Imai and Tonouchi 1982).")
        yield Formula("SPT", say("Vs from a standard penetration test"), "Vs = 97·Nspt^{0.314}", terms)
    if "CPT" in sources:
        terms = say(
            "qt is the cone's resistance and σ the overburden, in kPa; Ic is the behaviour index (Robertson 2009)."
        )
        yield Formula("CPT", say("Vs from a cone test"), "Vs^{2} = 10^{0.55·Ic + 1.68}·[qt − σ|100]", terms)
    if "modulus" in sources:
        terms = say("E is in Pa, and the density ρ in kg/m³.")
        yield Formula("modulus", say("Vs from the deformation modulus E"), "Vs^{2} = [10·E|1.3·ρ]", terms)
    if "strength" in sources:
        terms = say("Rc is in Pa, and the density ρ in kg/m³.")
        yield Formula("strength", say("Vs from the compressive strength Rc"), "Vs^{2} = [160·Rc|ρ]", terms)


def of_soil(findings: Findings) -> Iterator[Formula]:
    if not np.isfinite(findings.run.values["vs30"]).any():
        return
    yield from _of_estimates(findings)
    if "density_assumed" in findings.run.flagged:
        steps = "; ".join(f"{vs:g} — {density:g}" for vs, density in DENSITY_BY_VS)
        terms = say(
            "it is linear in lg Vs between these, in m/s and t/m³, and level beyond: {steps}.", steps=localised(steps)
        )
        yield Formula("density", say("Where no density is given"), "", terms)
    terms = say(
        "h and Vs are each layer's thickness and shear-wave velocity. A log that stops short has its last layer "
        "extended. With H = 30 m the mean is Vs30."
    )
    yield Formula("velocity", say("The mean velocity down to a depth H"), "V = [H|Σ(h / Vs)]", terms)
    if findings.has_intensity or "rigidity" in findings.run.code.tables:
        terms = say(
            "ρ is each layer's density in t/m³. H is {depth:g} m, unless another is named.",
            depth=findings.options.depth,
        )
        yield Formula("mean_rigidity", say("The seismic rigidity, in t/(m²·s)"), "R = V·[Σ(ρ·h)|H]", terms)


def of_increment(method: IncrementMethod) -> Formula:
    equation = method.equation and "ΔI = " + VARIABLE.sub(r"\1", method.equation)
    return Formula(method.name, str(Capitalised(method.title)), equation, str(method.terms))


def of_intensity(findings: Findings) -> Iterator[Formula]:
    run = findings.run
    if not findings.has_intensity:
        return
    yield from map(of_increment, run.methods)
    over_rock = " − 1" if run.method.reference_offset else ""
    terms = say("ΔI is by the adopted method. The class N is I rounded to a whole point, with halves going up.")
    yield Formula("intensity", say("The site's intensity, in MSK-64 points"), f"I = I₀{over_rock} + ΔI", terms)
    if np.isfinite(run.values["intensity_with_water"]).any():
        method = ByRigidity("rigidity", findings.options)
        equation = VARIABLE.sub(r"\1", f"Iw = I₀ + {method.equation} + {method.water_term}")
        terms = say("The last term is the increment for water at a depth of w metres. This intensity is not adopted.")
        yield Formula("water", say("For comparison, the intensity with the groundwater term"), equation, terms)


def of_coefficients(findings: Findings) -> Iterator[Formula]:
    options = findings.options
    if not (findings.has_intensity and "fa" in findings.maps):
        return
    terms = say("Ka and Kv allow for the softening of soil in strong shaking.")
    if options.linear:
        terms += " " + say("They are taken as 1.")
    lead = say("The site coefficients for short periods and for 1 s, after Aleshin 2018")
    fa = f"Fa = Ka·10^{{{options.fa_intercept:g} − {options.fa_slope:g}·lg R}}"
    yield Formula("fa", lead, f"{fa};  Fv = Kv·10^{{{options.fv_intercept:g} − {options.fv_slope:g}·lg R}}", terms)


def reduction_table(findings: Findings) -> Table | None:
    """Ka, and under it Kv."""
    if findings.options.linear or not any(of_coefficients(findings)):
        return None
    ka, kv = findings.run.reductions
    rigidities = np.union1d(ka.rigidity, kv.rigidity)
    rows = [
        [in_line(f"{name}, {hazard} = {level:g} g"), *map(number, each.at(rigidities, level + 0 * rigidities))]
        for name, hazard, each in (("Ka", "Ss", ka), ("Kv", "S1", kv))
        for level in each.acceleration
    ]
    notes = [say("Between the values they are linear in lg R and in the acceleration, and beyond them level.")]
    if not findings.options.k_table:
        notes.append(say("Each is the NEHRP coefficient over its value in weak motion."))
    header = [say("R, t/(m²·s)"), *(number(each, 0) for each in rigidities)]
    return Table.of_rows(say("The reductions Ka and Kv"), header, rows, notes)


def of_load(findings: Findings) -> Iterator[Formula]:
    code = findings.run.code
    form, terms = code.form, say("γ is the importance factor, {factor:g}.", factor=code.importance)
    if code.by_intensity:
        taken = {"greater": "max(P(N); P(I))", "class": "P(N)", "unrounded": "P(I)"}[
            code.tables["by_intensity"]["take"]
        ]
        points, pga = next(iter(code.accelerations.items()))
        if all(abs(each - pga * 2 ** (at - points)) < 1e-9 for at, each in code.accelerations.items()):
            yield Formula(
                "by_points", say("The acceleration at an intensity, in g"), f"P(I) = {pga:g}·2^{{I − {points}}}"
            )
        else:
            terms += " " + say("P is the code's acceleration at an intensity.")
        equation = f"PGA = γ·{taken}"
    elif code.rule == "by_soil_factor":
        equation, terms = "PGA = γ·A·S", terms + " " + say("S is the soil factor of the site class.")
    else:
        equation = f"PGA = γ·[Ss·Fa|{form.plateau:g}]" + ("·[2|3]" if code.two_thirds else "")
    yield Formula("pga", say("The adopted peak ground acceleration, in g"), equation, terms)

    corners = say("TB and TC are the periods at which the plateau begins and ends.")
    terms = say("T is the period in seconds. The dynamic coefficient β is the spectrum over its peak acceleration.")
    yield Formula("spectrum", say("The spectral acceleration, at 5 % damping"), "Sa = PGA·β", f"{terms} {corners}")
    if "tc" not in code.tables["spectrum"]:
        yield Formula("corners", say("The plateau's ends"), "TC = [S1·Fv|Ss·Fa];  TB = 0.2·TC")
    falling = "[TC|T]" if form.decay == 1 else f"([TC|T])^{{{form.decay:g}}}"
    more = [
        "td" in code.tables["spectrum"] and say("Past TD it falls faster, by the factor TD/T."),
        form.floor and say("It never falls under {floor:g}.", floor=form.floor),
    ]
    equation = f"β = 1 + {form.plateau - 1:g}·[T|TB];  β = {form.plateau:g};  β = {form.plateau:g}·{falling}"
    terms = " ".join(each for each in more if isinstance(each, str))
    yield Formula("beta", say("Below TB, on the plateau, and past TC in turn"), equation, terms)


def all_formulas(findings: Findings) -> list[Formula]:
    parts = (of_hazard, of_soil, of_intensity, of_coefficients, of_load) if findings.has_load else ()
    return [formula for part in parts for formula in part(findings)]
