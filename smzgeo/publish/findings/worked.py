"""One borehole from its log to its load. Each result is the engine's, set beside the numbers that went into it."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...arrays import floats
from ...language import Capitalised, say
from ...options.columns import COLUMNS
from ...seismic.hazard import OSR_PERIODS, PGA_OVER_PLATEAU, intensity_at_period
from ...soil.profile import Profile, down_to, means
from .formulas import VARIABLE, in_line, pga_at_eight
from .run import Findings
from .soils import layer_columns
from .table import Column, Table
from .words import intensity_number, number

_VS30_DEPTH = 30.0


class Step(NamedTuple):
    quantity: str
    formula: str  # its name; none for a value that is given or looked up
    working: str
    result: str


def example(findings: Findings) -> int | None:
    """The index of the governing borehole, or else of the one with the greatest PGA."""
    run = findings.run
    pga = np.where(run.mapped, run.values["pga_adopted"], np.nan)
    if not (findings.has_load and np.isfinite(pga).any()):
        return None
    return int(np.nanargmax(pga)) if findings.governing is None else findings.governing


def _sums(layers: Profile) -> tuple[float, float]:
    return sum(each.thickness / each.vs for each in layers), sum(each.thickness * each.density for each in layers)


def averaged_layers(findings: Findings, index: int) -> list[Table]:
    """The log down to each depth that a mean is taken to."""
    borehole, depths = findings.run.boreholes[index], [findings.options.depth, _VS30_DEPTH]
    if findings.run.method.has_design_column and findings.has_intensity:
        depths.append(findings.run.values["design_depth"][index])
    tables = []
    for depth in dict.fromkeys(round(each, 6) for each in depths if each > 0 and borehole.profile):
        layers = down_to(borehole.profile, depth)
        columns = [
            *layer_columns(layers),
            Column("thickness", say("h, m"), [each.thickness for each in layers], 2),
            Column("time", say("h / Vs, s"), [each.thickness / each.vs for each in layers], 5),
            Column("mass", say("ρ·h, t/m²"), [each.thickness * each.density for each in layers], 2),
        ]
        time, mass = _sums(layers)
        note = say("Σ(h / Vs) = {time:.5f} s; Σ(ρ·h) = {mass:.2f} t/m².", time=time, mass=mass)
        title = say("Borehole {name} down to {depth:g} m", name=borehole.id[:40], depth=depth)
        names = "code", "thickness", "vs", "vs_source", "vp", "density", "time", "mass"
        tables.append(Table(title, columns, [note]).only(*names))
    return tables


def osr_maps(findings: Findings, index: int) -> Table | None:
    maps = {years: float(values[index]) for years, values in findings.run.osr_maps.items()}
    if len(maps) < 2:
        return None
    letters = {float(years): letter.upper() for letter, years in OSR_PERIODS.items()}
    rows = [[letters[years], f"{years:g}", number(np.log10(years), 3), number(at)] for years, at in maps.items()]
    header = [say("OSR map"), say("Tr, years"), "lg Tr", say("Intensity, points")]
    at_one, at_ten = (float(intensity_at_period(maps, years)) for years in (1, 10))
    working = in_line(f"{at_one:.3f} + {at_ten - at_one:.3f}·lg {findings.run.return_period:g}").replace("-", "−")
    note = f"I₀ = {working} = {number(findings.run.values['osr_intensity'][index])}."
    return Table.of_rows(
        say("The OSR maps at borehole {name}", name=findings.run.boreholes[index].id[:40]), header, rows, [note]
    )


class Worked:
    def __init__(self, findings: Findings, index: int) -> None:
        self._findings, self._run, self._index = findings, findings.run, index
        self._own = {name: float(values[index]) for name, values in findings.run.values.items()}
        self._ss, self._s1 = (self._own[name] / findings.options.importance for name in ("ss", "s1"))
        self._profile, self._load = findings.run.boreholes[index].profile, findings.run.borehole_loads[index]

    def steps(self) -> list[Step]:
        parts = self._hazard(), self._soil(), self._intensity(), self._site_class(), self._coefficients(), self._loads()
        return [step._replace(working=in_line(step.working).replace("-", "−")) for part in parts for step in part]

    def _hazard(self) -> Iterator[Step]:
        initial, rock, at_eight = self._own["osr_intensity"], PGA_OVER_PLATEAU * self._ss, pga_at_eight(self._findings)
        of_rock, of_initial = say("Peak acceleration on rock A, g"), say("Initial intensity I₀, points")
        if self._run.hazard_is_intensity:
            yield Step(of_initial, "line" if len(self._run.osr_maps) > 1 else "", "", number(initial))
            yield Step(of_rock, "rock", f"{at_eight:g}·2^{{{initial:.2f} − 8}}", number(rock, 3))
        else:
            yield Step(of_rock, "", "", number(rock, 3))
        yield Step("Ss; S1, g", "ss", "", f"{number(self._ss, 3)}; {number(self._s1, 3)}")
        if self._findings.has_intensity and not self._run.hazard_is_intensity:
            yield Step(of_initial, "initial", f"8 + log₂([{rock:.3f}|{at_eight:g}])", number(initial))

    def _rigidity_to(self, depth: float, quantity: str, name: str) -> Step:
        time, mass = _sums(down_to(self._profile, depth))
        working = f"{means(self._profile, depth)[0]:.1f}·[{mass:.2f}|{depth:g}]"
        if depth != _VS30_DEPTH:
            working = f"([{depth:g}|{time:.5f}])·[{mass:.2f}|{depth:g}]"
        return Step(quantity, "mean_rigidity", working, number(self._own[name], 0))

    def _soil(self) -> Iterator[Step]:
        own, of_rigidity = self._own, say("Seismic rigidity R, t/(m²·s)")
        if not self._profile:
            if np.isfinite(own["vs30"]):
                yield Step(say("Vs30, m/s"), "", "", number(own["vs30"], 1))
                density = own["rigidity"] / own["vs30"]
                yield Step(of_rigidity, "", f"{own['vs30']:.1f}·{density:.3f}", number(own["rigidity"], 0))
            return
        time, _ = _sums(down_to(self._profile, _VS30_DEPTH))
        yield Step(say("Vs30, m/s"), "velocity", f"[30|{time:.5f}]", number(own["vs30"], 1))
        if self._findings.has_intensity or "rigidity" in self._run.code.tables:
            yield self._rigidity_to(self._findings.options.depth, of_rigidity, "rigidity")
        if self._run.method.has_design_column and self._findings.has_intensity:
            if depth := round(own["design_depth"], 6):
                yield self._rigidity_to(depth, COLUMNS["design_rigidity"].heading, "design_rigidity")
            yield Step(COLUMNS["base_rigidity"].heading, "", "", number(own["base_rigidity"], 0))
            yield Step(COLUMNS["b"].heading, "", "", number(own["b"]))

    def _intensity(self) -> Iterator[Step]:
        own, method = self._own, self._run.method
        if not (self._findings.has_intensity and np.isfinite(own["intensity"])):
            return
        working = VARIABLE.sub(lambda found: f"{own[found[2]]:.{COLUMNS[found[2]].digits}f}", method.equation)
        if "thin_soil" in self._run.boreholes[self._index].flags and method.has_design_column:
            working = say("Under 2 m of soil: between the values for bare rock and for 2 m")
        yield Step(say("Increment ΔI, points"), method.name, working.replace("nan", "∞"), number(own["delta_i"]))
        over_rock, sign = " − 1" if method.reference_offset else "", "−" if own["delta_i"] < 0 else "+"
        working = f"{own['osr_intensity']:.2f}{over_rock} {sign} {abs(own['delta_i']):.2f}"
        yield Step(say("Intensity I, points"), "intensity", working, intensity_number(own["intensity"]))
        if self._findings.by_intensity:
            yield Step(say("Class N, points"), "", "", str(self._load.intensity_class))

    def _site_class(self) -> Iterator[Step]:
        code = self._run.code
        if self._load.site_class:
            by = [
                say(
                    "{name} by {measure}",
                    name=code.classes[int(code.rank_by(name, floats([self._own[name]]))[0])],
                    measure=symbol,
                )
                for name, symbol in (("rigidity", "R"), ("vs30", "Vs30"))
                if name in code.tables
            ]
            yield Step(str(Capitalised(code.class_title)), "", "; ".join(by), self._load.site_class)

    def _coefficients(self) -> Iterator[Step]:
        own, options = self._own, self._findings.options
        if self._run.code.rule != "by_rigidity":
            return
        yield Step("Ka; Kv", "", "", f"{number(own['ka'], 3)}; {number(own['kv'], 3)}")
        for name, reduction in (("fa", "ka"), ("fv", "kv")):
            intercept, slope = getattr(options, f"{name}_intercept"), getattr(options, f"{name}_slope")
            working = f"{own[reduction]:.3f}·10^{{{intercept:g} − {slope:g}·lg {own['rigidity']:.0f}}}"
            yield Step(name.capitalize(), "fa", working, number(own[name], 3))

    def _loads(self) -> Iterator[Step]:
        load, code = self._load, self._run.code
        if code.by_intensity:
            of_class, unrounded = code.pga_at(floats([load.intensity_class, load.intensity]))
            yield Step("P(N); P(I), g", "by_points", "", f"{number(of_class, 3)}; {number(unrounded, 3)}")
            ways = {"greater": f"max({of_class:.3f}; {unrounded:.3f})", "class": f"{of_class:.3f}"}
            working = ways.get(code.tables["by_intensity"]["take"], f"{unrounded:.3f}")
        elif code.rule == "by_soil_factor":
            rock = PGA_OVER_PLATEAU * self._ss
            working = f"{rock:.3f}·{load.pga / code.importance / rock:.2f}"
        else:
            plateau = code.form.plateau
            fa = load.pga * plateau / (code.importance * self._ss * (2 / 3 if code.two_thirds else 1))
            working = f"[{self._ss:.3f}·{fa:.3f}|{plateau:g}]" + ("·[2|3]" if code.two_thirds else "")
        yield Step(say("PGA, g"), "pga", f"{code.importance:g}·{working}", number(load.pga, 3))
        start, end = load.corners[load.corners > 0][:2]
        yield Step(say("TB; TC, s"), "corners", "", f"{number(start, 3)}; {number(end, 3)}")
        for quantity, period in ((say("Sa on the plateau, g"), end), (say("Sa at 1 s, g"), 1.0)):
            sa = float(load.spectrum(period))
            yield Step(quantity, "spectrum", f"{load.pga:.3f}·{sa / load.pga:.3f}", number(sa, 3))
