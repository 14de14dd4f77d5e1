"""Covariate rasters: reading them, and saying whether they helped."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..arrays import Array
from ..errors import InputError
from ..feedback import Feedback
from ..geo.overlay import RasterOverlay
from ..geo.places import Places
from ..geo.sources import Sources, label
from ..interpolate.drift import Covariate
from ..interpolate.surface import Surface
from ..language import Text

_MOST_CLASSES = 40
_UNTAGGED_NODATA = -9998.0
_KEPT = Text("were kept for their likelihood, but did not help")


class CovariateRaster:
    def __init__(self, source: Any, declared_classes: bool, sources: Sources, places: Places) -> None:
        raster = sources.raster("covariate_classes" if declared_classes else "covariate", source)
        if raster is None:
            raise InputError(f"--covariate {label(source)}: not a raster.")
        self.name, self._overlay = label(source), RasterOverlay(raster, source, sources, places.crs)
        held = self._overlay.at(places, False, _UNTAGGED_NODATA)
        levels, counts = np.unique(held[np.isfinite(held)], return_counts=True)
        if not len(levels):
            raise InputError(f"--covariate {self.name}: does not overlap any borehole.")
        # A few whole numbers, each met repeatedly, may be codes; those must not be blended.
        codes = bool(np.all(levels % 1 == 0) and len(levels) <= _MOST_CLASSES and counts.mean() >= 2)
        self.may_be_classes = declared_classes or codes
        self.may_be_quantity = not declared_classes and (not codes or len(levels) > 8)
        self._at_boreholes = self.at(places)
        if (missing := len(held) - counts.sum()) > 0:
            sources.feedback.warn(
                Text("{name} has no value at {count} boreholes; its average effect was assumed there.").format(
                    name=self.name, count=missing
                )
            )

    def at(self, places: Places) -> Array:
        return self._overlay.at(places, not self.may_be_classes, _UNTAGGED_NODATA)

    def at_boreholes(self, chosen: Array) -> Covariate:
        return Covariate(self.name, self._at_boreholes[chosen], self.may_be_classes, self.may_be_quantity)


def tell_whether_they_helped(rasters: Sequence[CovariateRaster], surface: Surface, feedback: Feedback) -> None:
    forms = {term.covariate: term.form for term in surface.terms}
    before, after = surface.without_drift and surface.without_drift.validation, surface.validation
    if before and after:
        helped = Text("helped") if after.rmse < 0.98 * before.rmse else _KEPT
        feedback.warn(
            Text(
                "Covariates {names} {helped}: the error at unseen boreholes went from {before:.3f} to {after:.3f}."
            ).format(
                names=", ".join(f"{rasters[index].name} ({form})" for index, form in forms.items()),
                helped=helped,
                before=before.rmse,
                after=after.rmse,
            )
        )
    for index, raster in enumerate(rasters):
        if index not in forms:
            text = Text("Covariate {name} did not help, and was left out.")
            feedback.warn(text.format(name=raster.name))
        elif raster.may_be_classes and forms[index] != "classes":
            text = Text(
                "{name} was used as a quantity. If its whole numbers are codes, give it as {--covariate-classes}."
            )
            feedback.warn(text.format(name=raster.name))
