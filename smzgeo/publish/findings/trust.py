"""How far the map can be trusted, in a planner's words, and the checks behind that."""

from __future__ import annotations

import numpy as np
from scipy.spatial import cKDTree

from ...interpolate.surface import Surface
from ...language import say
from ...mapping.evidence.remarks import FLAT_REASONS
from ...mapping.quantities.velocity import VS30
from .run import Findings
from .table import Table
from .words import distance, number, percent


def _typical_distance(findings: Findings) -> float:
    sampled = findings.sampled(findings.main_map).thinned(150)
    cells = np.argwhere(np.isfinite(sampled.values))[:, ::-1]
    return float(np.median(cKDTree(findings.run.leading.xy).query(sampled.place(cells))[0])) if len(cells) else 0.0


def trust(findings: Findings) -> list[str]:
    """The sentences that follow the verdict."""
    lines = []
    if flat := findings.run.leading.flat:
        lines.append(say("The map rests on one value for the whole area, because {why}.", why=FLAT_REASONS[flat]))
    if scores := findings.validation:
        lines.append(
            say(
                "Each borehole was hidden in turn and predicted from the rest. The typical miss was {own} of a point; "
                "simply taking the average of the boreholes misses by {mean}.",
                own=number(scores.rmse),
                mean=number(scores.rmse_of_mean),
            )
        )
    elif findings.has_load and (surface := findings.run.surfaces.get(VS30)) and (scores := surface.validation):
        lines.append(
            say(
                "Each borehole was hidden in turn and predicted from the rest. The typical miss in Vs30 was {own}; "
                "simply taking the average of the boreholes misses by {mean}.",
                own=f"{100 * (10**scores.rmse - 1):.0f}\xa0%",
                mean=f"{100 * (10**scores.rmse_of_mean - 1):.0f}\xa0%",
            )
        )
    if findings.has_intensity and np.isfinite(findings.margin):
        lines.append(
            say(
                "A typical place is {distance} from the nearest borehole. A new borehole there would be within "
                "±{margin} of a point of the map nine times in ten.",
                distance=distance(_typical_distance(findings)),
                margin=number(findings.margin),
            )
        )
    if findings.unsupported_share:
        share = percent(findings.unsupported_share)
        lines.append(say("Doubtful ground, hatched on the map, is {share} of the area.", share=share))
    return [*lines, formulas_scatter(findings)]


def formulas_scatter(findings: Findings) -> str:
    """From station terms at 187 measured sites in southern California and New Zealand: see docs/methods.md."""
    if not findings.has_load:
        return say("These figures cover only the interpolation.")
    return say(
        "That is the interpolation alone. Against recorded earthquakes, the formulas themselves miss by {miss}, one "
        "time in ten. The error of the regional hazard is not counted.",
        miss=say("about a point") if findings.has_intensity else say("about a factor of two"),
    )


def _model(surface: Surface) -> list[str]:
    """Its kind, its range and its nugget's share."""
    model = surface.covariance
    if surface.flat or not model:
        return [say("constant") if surface.flat else say("inverse distance"), "—", "—"]
    families = {
        "exponential": say("exponential"),
        "spherical": say("spherical"),
        "matern32": say("Matérn 3/2"),
        "gaussian": say("Gaussian"),
    }
    reach = distance(model.range) if model.sill else "—"
    if model.anisotropy > 1:
        reach += f" × {distance(model.range / model.anisotropy)}, {model.azimuth:.0f}°"
    return [families.get(model.family, model.family), reach, number(model.nugget / model.variance)]


def interpolation(findings: Findings) -> Table:
    rows = []
    for quantity, surface in findings.run.surfaces.items():
        errors = ["—"] * 3
        if scores := surface.validation:
            errors = [number(scores.rmse, 3), number(scores.rmse_of_mean, 3), percent(scores.scores()["inside_90"])]
        title = f"{quantity.title} (lg)" if quantity.logarithmic else str(quantity.title)
        rows.append([title, str(len(surface.xy)), *_model(surface), *errors])
    header = [
        *(say("Quantity"), say("Number of points"), say("Model"), say("Range"), say("Nugget share")),
        *(say("RMSE"), say("RMSE with no map"), say("Inside the 90 % interval")),
    ]
    notes = [say("The points are the boreholes, and any stations or soundings that give the quantity.")]
    if scores := findings.run.leading.validation:
        notes.append(
            say(
                "Each point is left out together with any within {radius} of it. The model is fitted once, to all "
                "of them.",
                radius=distance(scores.radius),
            )
        )
    return Table.of_rows(say("Interpolation and its check"), header, rows, notes, text_columns=(0, 2))
