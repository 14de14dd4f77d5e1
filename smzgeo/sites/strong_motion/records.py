"""A run's input motions: read from files, or made to match the rock spectrum."""

from __future__ import annotations

import math
from collections import Counter
from pathlib import Path
from typing import NamedTuple

from ...errors import InputError
from ...feedback import Feedback
from ...formats.accelerograms import read_accelerograms
from ...formats.accelerograms.record import Accelerogram
from ...geo.sources import Sources
from ...language import Joined, Text
from ...options.groups.motion import MotionOptions
from ...response.analysis import Progress
from ...response.motion import Motion
from ...response.synthesis.acceptance import worst_by_rule
from ...response.synthesis.record_set import DURATION, RecordSet, synthesize
from ...response.synthesis.target import Target


class Record(NamedTuple):
    motion: Motion
    # The rock PGA that it stands for, in g. A synthetic record's is its target's, so that scaling keeps the match.
    nominal_pga: float

    def factor_to(self, rock_pga: float | None) -> float:
        return 1.0 if rock_pga is None else rock_pga / self.nominal_pga


def _doubts(record: Accelerogram, options: MotionOptions, scaled: bool) -> list[Text]:
    doubts = []
    if options.motion_unit not in (None, record.unit):
        doubts.append(
            Text("{file} states its own unit, {unit}, which was used instead of {--motion-unit}.", unit=record.unit)
        )
    if drift := record.drift:
        message = Text(
            "{file} drifts by {drift:.3g} m when integrated, so displacements and long periods are overstated. "
            "Correct its baseline."
        )
        doubts.append(message.format(drift=drift))
    if not record.unit and not scaled:
        doubts.append(Text("{file} states no unit and was read in g. For another, give {--motion-unit}."))
    if options.time_step and not math.isclose(record.time_step, options.time_step, rel_tol=1e-3):
        message = Text("{file} states its own time step, {step:g} s, which was used instead of {--time-step}.")
        doubts.append(message.format(step=record.time_step))
    return doubts


def _names(paths: list[Path]) -> list[str]:
    """Each file's stem; its whole name where only the ending tells files apart; else the stem and a number."""
    stems, names = Counter(path.stem for path in paths), Counter(path.name for path in paths)
    return [
        path.stem if stems[path.stem] == 1 else path.name if names[path.name] == 1 else f"{path.stem}-{number}"
        for number, path in enumerate(paths, start=1)
    ]


def read_records(options: MotionOptions, sources: Sources, scaled: bool) -> list[Record]:
    paths, warn = [Path(file) for file in options.motion], sources.feedback.warn
    records = []
    for path, name in zip(paths, _names(paths)):
        components = read_accelerograms(path, options.motion_unit, options.time_step, warn, is_alone=len(paths) == 1)
        sources.note("motion", str(path))
        for each in components:
            for doubt in _doubts(each, options, scaled):
                warn(doubt.format(file=path.name))
            motion = Motion(f"{name}-{each.component}" if each.component else name, each.time_step, each.acceleration)
            records.append(Record(motion, motion.pga))
    if paths and not records:
        raise InputError(Text("{--motion}: no file holds a horizontal component."))
    return records


def named_apart(records: list[Record]) -> list[Record]:
    """A file may bear the name of a synthetic record, or of another file's component."""
    taken: set[str] = set()
    distinct = []
    for record in records:
        name = record.motion.name
        while name in taken:
            name += "-2"
        taken.add(name)
        distinct.append(record._replace(motion=record.motion._replace(name=name)))
    return distinct


def unmet_rules(made: RecordSet) -> Text:
    failed = [verdict for verdict in worst_by_rule(made.verdicts) if not verdict.met]
    entry = Text("{rule}: {value:.3f} against a limit of {limit:g}")
    return Text(
        "The target spectrum was NOT met, so these accelerograms must not be called compatible with it: {rules}. "
        "A smoother target, a longer record or another {--seed} may help.",
        rules=Joined("; ", [entry.format(rule=v.rule.meaning, value=v.value, limit=v.rule.limit) for v in failed]),
    )


def make_records(
    target: Target,
    count: int,
    seed: int,
    feedback: Feedback,
    duration: float = DURATION,
    vertical_ratio: float | None = None,
) -> RecordSet:
    made = synthesize(target, count, seed, duration, Progress(feedback.advance, feedback.check), vertical_ratio)
    if not made.met:
        feedback.warn(unmet_rules(made))
    return made
