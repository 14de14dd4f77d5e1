"""Once a log is read: is it ground that can be, and does it agree with the rest of what the table says?

The thresholds lie just outside 210 measured profiles of San Francisco Bay, from bay mud to hard rock.
"""

from __future__ import annotations

import math
import re
import statistics
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache

from ...language import Text
from ..records import Findings, Material, Record, Stratum

_STEEPEST_FALL = 4.5  # of Vs from one layer to the next
_STEEPEST_RISE = 11.0
_SPIKE = 4.0  # over both neighbours
_SOFTEST_AT = ((600.0, 500.0), (140.0, 250.0))  # below each depth in m, the least Vs
_FASTEST_NEAR_THE_SURFACE = 3500.0  # m/s, in the top 100 m
_SOIL = re.compile(
    r"(?i)\b(песок|пески|суглин|супес|глин[аы]\b|ил\b|торф|насып|почв|(sand|clay|silt|peat|loam|fill)\b)"
)
_CEMENTED = re.compile(r"(?i)м[её]рзл|л[её]д|льд|frozen|цемент|cement|stone|rock|скал")
_HARD_ROCK = re.compile(r"(?i)(гранит|базальт|гнейс|диорит|granite|basalt|gneiss)\w{0,2}")

Doubts = Iterator[tuple[Stratum, Text]]


def contradiction(material: Material) -> Text | None:
    """What makes a layer impossible."""
    if material.vs and material.vp and material.vs >= material.vp:
        return Text("Vs {vs:g} is not below Vp {vp:g} m/s, which no ground allows", vs=material.vs, vp=material.vp)
    return None


@lru_cache(maxsize=4096)
def _oddity(material: Material) -> Text | None:
    """What makes a layer unlikely by itself."""
    vs, density, name = material.vs, material.density, material.name or material.code or ""
    if not vs:
        return None
    if material.vp and vs < material.vp < 1.3 * vs:
        return Text("Vs {vs:g} is too near Vp {vp:g} m/s, which is at least 1.4 times as high", vs=vs, vp=material.vp)
    if density and ((vs >= 1500 and density < 1.9) or (vs >= 2500 and density < 2.2)):
        return Text(
            "Vs {vs:g} m/s is a hard rock's, but the density {density:.3g} t/m³ is a soil's", vs=vs, density=density
        )
    if density and vs < 250 and density > 2.58:
        cause = Text("the density {density:.3g} t/m³ is too high for a Vs of {vs:g} m/s: is it that of the particles?")
        return cause.format(vs=vs, density=density)
    if (vs > 1200 and _SOIL.search(name) and not _CEMENTED.search(name)) or (vs < 250 and _HARD_ROCK.fullmatch(name)):
        return Text("Vs {vs:g} m/s does not suit “{soil}”", vs=vs, soil=name[:60])
    return None


def _contrasts(strata: Sequence[Stratum], speeds: Sequence[float]) -> Doubts:
    slip = Text("Vs {vs:g} m/s is out of line with the {other:g} m/s next to it: a digit too many or too few?")
    for at in range(1, len(speeds)):
        above, vs = speeds[at - 1], speeds[at]
        below = speeds[at + 1] if at + 1 < len(speeds) else None
        if below and vs >= _SPIKE * max(above, below) and vs >= 1000:
            yield strata[at], slip.format(vs=vs, other=below)
        elif above >= _STEEPEST_FALL * vs:
            if above >= 1000 and (at == 1 or speeds[at - 2] * 3 < above):
                yield strata[at - 1], slip.format(vs=above, other=vs)
            else:
                yield strata[at], slip.format(vs=vs, other=above)
        elif above < 50 and vs >= _STEEPEST_RISE * above:
            yield strata[at - 1], slip.format(vs=above, other=vs)


def _with_depth(strata: Sequence[Stratum], speeds: Sequence[float]) -> Doubts:
    top = 0.0
    for stratum, vs in zip(strata, speeds):
        # A last layer is often given a thickness of 999 to stand for a half-space.
        reach = top if stratum is strata[-1] else top + stratum.thickness
        if any(reach > depth and vs < least for depth, least in _SOFTEST_AT):
            cause = Text("no ground is as soft as {vs:g} m/s at a depth of {depth:g} m: are the depths in metres?")
            yield stratum, cause.format(vs=vs, depth=reach)
        if vs > _FASTEST_NEAR_THE_SURFACE and top < 100:
            yield stratum, Text("Vs {vs:g} m/s is too high for a depth of {depth:g} m: is it Vp?", vs=vs, depth=top)
        top += stratum.thickness


def _doubts(strata: Sequence[Stratum]) -> Doubts:
    speeds = [stratum.material.vs or 0 for stratum in strata]
    least, greatest = min(speeds), max(speeds)
    if least and greatest >= _SPIKE * least:
        yield from _contrasts(strata, speeds)
    for stratum in strata:
        if oddity := _oddity(stratum.material):
            yield stratum, oddity
    if least and (greatest > _FASTEST_NEAR_THE_SURFACE or sum(each.thickness for each in strata[:-1]) > 140):
        yield from _with_depth(strata, speeds)
    if least and len(speeds) > 2 and speeds[0] >= 2 * speeds[-1] and speeds == sorted(speeds, reverse=True):
        cause = Text("Vs only falls with depth, from {first:g} to {last:g} m/s: is the log upside down?")
        yield strata[0], cause.format(first=speeds[0], last=speeds[-1])


def _vs30(strata: Sequence[Stratum]) -> float | None:
    """Only of a measured log that reaches 30 m."""
    time, remaining = 0.0, 30.0
    for thickness, material, _ in strata:
        if not material.vs:
            return None
        time += min(thickness, remaining) / material.vs
        remaining -= thickness
        if remaining <= 1e-6:
            return 30 / time
    return None


def _against_total_depths(records: Sequence[Record], findings: Findings) -> None:
    """Vs is often measured deeper than the hole was drilled, so a mismatch counts only where it has a pattern."""
    sounded = [
        record for record in records if record.values.get("total_depth") and record.strata[-1].thickness < math.inf
    ]
    ratios = [sum(each.thickness for each in record.strata) / record.values["total_depth"] for record in sounded]
    most_agree = sum(abs(ratio - 1) < 0.02 for ratio in ratios) * 2 > len(ratios)
    for record, ratio in zip(sounded, ratios):
        stated, last = record.values["total_depth"], record.strata[-1]
        has_pattern = abs(last.thickness - stated) < 0.05 or any(
            abs(ratio / each - 1) < 0.02 for each in (3.281, 10, 100)
        )
        if abs(ratio - 1) > 0.03 and (most_agree or has_pattern):
            cause = Text("its layers add up to {total:g} m, but its depth is given as {stated:g} m")
            findings.doubt(record, cause.format(total=round(ratio * stated, 2), stated=stated), last.row)


def _against_the_other_logs(records: Sequence[Record], findings: Findings) -> None:
    """Where most logs end at one depth, one that goes far deeper, and would not but for a likely slip."""
    logs = [[each.thickness for each in record.strata if each.thickness < math.inf] for record in records]
    usual = statistics.median_low(map(sum, logs))
    is_shared = sum(abs(sum(log) - usual) < 0.15 * usual for log in logs) >= 0.66 * len(logs)
    if not is_shared and len(logs) > 2:
        return
    # One other log is little evidence, so undoing the slip must give its depth almost exactly.
    leeway = (0.15 if is_shared else 0.02) * usual
    for record, log in zip(records, logs):
        if (total := sum(log)) <= 1.5 * usual:
            continue
        thickest = max(log)
        if len(log) > 2 and log == sorted(set(log)) and abs(thickest - usual) < leeway:
            cause = Text("its thicknesses only grow, and add up to {total:g} m: were depths typed for them?")
            findings.doubt(record, cause.format(total=round(total, 2)), record.strata[len(log) - 1].row)
        elif thickest != log[-1] and abs(total - 0.9 * thickest - usual) < leeway:
            cause = Text("a thickness of {thickness:g} m takes the log far below the others: a lost decimal mark?")
            findings.doubt(record, cause.format(thickness=thickest), record.strata[log.index(thickest)].row)


def check_ground(
    records: Sequence[Record], stated_vs30: Mapping[Record, float], by_thickness: bool, findings: Findings
) -> None:
    """`records` are those of one table that have layers and no problem. Each gets at most one doubt of its ground."""
    for record in records:
        if not record.flags or "doubtful_log" not in record.flags:
            for stratum, cause in _doubts(record.strata):
                findings.doubt(record, cause, stratum.row)
                break
        stated = stated_vs30.get(record)
        if stated and (computed := _vs30(record.strata)) and abs(computed / stated - 1) > 0.05:
            cause = Text(
                "its layers give a Vs30 of {computed:.0f} m/s, but the table says {stated:.0f}; the layers were used"
            )
            findings.doubt(record, cause.format(computed=computed, stated=stated), record.strata[0].row)
    if records:
        _against_total_depths(records, findings)
    if records and by_thickness:
        _against_the_other_logs(records, findings)
