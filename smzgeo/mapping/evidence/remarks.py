"""What a run must say of its surfaces: how good they are, and which evidence helped."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from ...errors import listing
from ...feedback import Feedback
from ...interpolate.fitted import Surface
from ...interpolate.likelihood import LEAST_POINTS
from ...language import Joined, Plural, Text
from ...sites.evidence.samples import Known
from ...sites.methods.base import SoilQuantity
from ..tables import EvidenceRow, UnitRow
from .covariates import QUANTITY
from .indirect import INFERRED_VS30, MEASURED_F0

LITTLE_SKILL = 0.15  # a map that removes less of the plain mean's error than this is little better than it
FLAT_REASONS = {
    "few": Text("there are too few boreholes to fit a surface"),
    "equal": Text("all boreholes have the same value, so its uncertainty cannot be estimated either"),
    "uncorrelated": Text("neighbouring boreholes are no more alike than distant ones"),
}
_HELPS_BELOW = 0.98  # of the error without it
_LEAST_TO_WEIGH_A_SET = 10  # boreholes: a drift needs five for each of its terms


def on_skill(quantity: SoilQuantity, surface: Surface, feedback: Feedback) -> None:
    scores = surface.validation
    if surface.flat:
        text = Text("{title}: the map is flat, because {why}.")
        feedback.caution(text.format(title=quantity.title, why=FLAT_REASONS[surface.flat]))
    elif scores and scores.skill < LITTLE_SKILL:
        text = Text(
            "{title}: the map is little better than the plain mean of the boreholes (error {own:.3f} against "
            "{mean:.3f})."
        )
        if scores.skill <= 0:
            text = Text(
                "{title}: the map is no better than the plain mean of the boreholes (error {own:.3f} against "
                "{mean:.3f})."
            )
        feedback.caution(text.format(title=quantity.title, own=scores.rmse, mean=scores.rmse_of_mean))


def on_lesser_points(known: Known, feedback: Feedback) -> None:
    if known.lesser.all():
        feedback.caution(
            Text(
                "No Vs is measured, so the map is scored against inferred values alone, and its true error is larger. "
                "Its standard deviations include that of the correlation."
            )
        )
    elif known.lesser.any():
        feedback.caution(
            Plural(
                "{n} point is inferred or far less certain than the rest. It counts for less, and not in the score.",
                "{n} points are inferred or far less certain than the rest. They count for less, and not in the score.",
                n=int(known.lesser.sum()),
            )
        )


def _why_left_out(row: EvidenceRow, boreholes: int, other_surfaces: Sequence[Text]) -> Text:
    if other_surfaces:
        return Text("{name} ({kind}) was used only for: {titles}.", titles=Joined("; ", other_surfaces))
    if row.kind == INFERRED_VS30 and boreholes < _LEAST_TO_WEIGH_A_SET:
        return Text(
            "{name} ({kind}) was left out: there are too few boreholes to tell whether it helps. To map from its "
            "points, put them in the boreholes' table."
        )
    if row.kind == MEASURED_F0:
        return Text("{name} ({kind}) did not help the map of intensity, and informs only f0 and the depth to rock.")
    if boreholes < LEAST_POINTS:
        return Text("{name} ({kind}) was left out: there are too few boreholes to tell whether it helps.")
    return Text("{name} ({kind}) did not help, and was left out.")


def on_evidence(
    rows: Sequence[EvidenceRow], boreholes: int, used_elsewhere: Mapping[str, Sequence[Text]], feedback: Feedback
) -> list[Text]:
    """Warns of the evidence that did not help, and gives a line for each that did."""
    gains = []
    for row in rows:
        blanks = {"name": row.name, "kind": row.kind, "before": row.error_before, "after": row.error_after}
        if not row.used:
            feedback.warn(_why_left_out(row, boreholes, used_elsewhere.get(row.name, ())).format(**blanks))
        elif np.isnan(row.error_before + row.error_after):
            gains.append(Text("{name} ({kind}) was used.").format(**blanks))
        elif row.error_after >= _HELPS_BELOW * row.error_before:
            text = Text(
                "{name} ({kind}) was kept for its likelihood, but did not help: the error at unseen boreholes went "
                "from {before:.3f} to {after:.3f} point."
            )
            feedback.warn(text.format(**blanks))
        else:
            text = Text(
                "{name} ({kind}) helped: the error at unseen boreholes went from {before:.3f} to {after:.3f} point."
            )
            if row.kind == QUANTITY:  # scripts look for a covariate's verdict among the warnings, either way
                feedback.warn(text.format(**blanks))
            else:
                gains.append(text.format(**blanks))
    return gains


def _undrilled(layer: str, names: Sequence[str], is_widened: bool) -> Text:
    if is_widened:
        return Plural(
            "{layer}: no borehole stands in {n} unit: {names}. It gets the overall mean and a wider interval.",
            "{layer}: no borehole stands in {n} units: {names}. They get the overall mean and a wider interval.",
            n=len(names),
            layer=layer,
            names=listing(names, 12),
        )
    return Text(
        "{layer}: no borehole stands in these units: {names}. They get the overall mean, and its interval may be far "
        "too narrow for them.",
        layer=layer,
        names=listing(names, 12),
    )


def on_units(rows: Sequence[UnitRow], surface: Surface, feedback: Feedback) -> None:
    for layer in dict.fromkeys(row.layer for row in rows):
        own = [row for row in rows if row.layer == layer and row.area]
        if undrilled := [row.name for row in own if row.is_covered and not (row.boreholes or row.is_water)]:
            feedback.warn(_undrilled(layer, undrilled, is_widened=surface.flat not in ("few", "equal")))
        if uncovered := sum(row.area for row in own if not row.is_covered):
            text = Text(
                "{layer} does not cover {share:g} % of the map, which is mapped as one more unit. If that is sea, "
                "leave it out with {--boundary}."
            )
            share = 100 * uncovered / sum(row.area for row in own if not row.is_water)
            feedback.warn(text.format(layer=layer, share=float(f"{share:.2g}")))
        if water := [row for row in own if row.is_water]:
            text = Text("{layer}: water is left out of the maps and the zones' areas: {names}; {area:,.1f} ha.")
            names, area = listing([row.name for row in water]), sum(row.area for row in water)
            feedback.warn(text.format(layer=layer, names=names, area=area / 1e4))
