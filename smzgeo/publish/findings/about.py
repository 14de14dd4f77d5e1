"""What only the author knows, and the initial seismicity. Nothing is invented: what was not given is a marked blank."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...language import say
from ...options.groups.deliverables import ABOUT
from ...seismic.hazard import OSR_PERIODS
from ...sites.hazard.hazard_map import rock_pga_at
from .run import Findings
from .words import number, points_span, span


class Entry(NamedTuple):
    label: str
    given: str | None

    @property
    def text(self) -> str:
        return self.given or say("[to be filled in]")


def about(findings: Findings) -> dict[str, Entry]:
    """By the keys of the `about` option. The run's title stands for the object, if that is not given."""
    given = {"object": findings.options.title, **(findings.options.about or {})}
    return {key: Entry(str(label), given.get(key)) for key, label in ABOUT.items()}


def _osr_map(findings: Findings) -> str | None:
    given = [letter.upper() for letter in OSR_PERIODS if getattr(findings.options, f"osr_{letter}") is not None]
    if len(given) > 1:
        return say("from maps {letters}", letters=", ".join(given))
    by_period = [letter.upper() for letter, years in OSR_PERIODS.items() if years == findings.run.return_period]
    return next(iter(given + by_period), None)


def initial_seismicity(findings: Findings) -> list[Entry]:
    """The OSR edition, map and intensity; or what stands for them where the hazard is an acceleration."""
    if not findings.has_load:
        return []
    run, edition = findings.run, about(findings)["osr_edition"]
    regional = run.statistics["osr_intensity"]
    intensity = points_span(regional.least, regional.greatest, 1)
    period = Entry(say("Return period"), findings.return_period if run.return_period else None)
    if run.hazard_is_intensity and findings.has_intensity:
        return [edition, Entry(say("OSR map"), _osr_map(findings)), period, Entry(say("OSR intensity"), intensity)]
    least, greatest = rock_pga_at(np.array([regional.least, regional.greatest]), findings.options.conversion)
    entries = [
        Entry(say("Source of the hazard"), edition.given),
        period,
        Entry(say("PGA on rock"), f"{span(number(least, 3), number(greatest, 3))}\xa0g"),
    ]
    if findings.by_intensity:
        derived = say("{intensity}, from the acceleration on rock", intensity=intensity)
        entries.append(Entry(say("Initial intensity"), derived))
    return entries
