"""What the structural engineer takes away: mean and envelope spectra and β(T), beside the adopted spectrum."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...arrays import Array
from ...response.oscillator import PERIODS
from .shaking import Outcome

SPECTRUM_PERIODS = np.append(0, PERIODS)  # s; period 0 is the PGA


class Percentiles(NamedTuple):
    median: Array
    p16: Array
    p84: Array


def percentiles(realisations: Array) -> Percentiles | None:
    """Over the first axis; None if there were no realisations."""
    if not len(realisations):
        return None
    return Percentiles(*np.percentile(realisations.astype(float), [50, 16, 84], axis=0))


class Spectra(NamedTuple):
    """At the surface of a borehole, or of the whole site, over the records. In g, at SPECTRUM_PERIODS."""

    sa_input: Array  # the mean of what went in
    sa_mean: Array
    sa_envelope: Array
    sa_design: Array  # the continuous design spectrum; for the site, the envelope of its boreholes'
    beta_mean: Array
    beta_envelope: Array
    beta_design: Array
    beta_sp14: Array
    sa_adopted: Array | None
    varied: Percentiles | None  # of `sa_mean` over the realisations
    recorded: Array | None  # the lower and upper edge of the band around `sa_mean` in which records fall


class Design(NamedTuple):
    """The curves that a borehole's response is set beside, at SPECTRUM_PERIODS."""

    sa_adopted: Array | None  # with the importance factor; none without a hazard
    sa_continuous: Array  # without it and the factor 2/3, which the records do not carry either
    beta_sp14: Array


def mean_by_realisation(outcomes: Sequence[Outcome]) -> Array:
    return np.mean([outcome.sa_varied for outcome in outcomes], axis=0)


def of_borehole(outcomes: Sequence[Outcome], design: Design, band: tuple[float, float] | None) -> Spectra:
    surface = np.array([outcome.sa_surface for outcome in outcomes])
    beta = np.array([outcome.dynamic_coefficient for outcome in outcomes])
    return Spectra(
        sa_input=np.mean([outcome.sa_input for outcome in outcomes], axis=0),
        sa_mean=surface.mean(axis=0),
        sa_envelope=surface.max(axis=0),
        sa_design=design.sa_continuous,
        beta_mean=beta.mean(axis=0),
        beta_envelope=beta.max(axis=0),
        beta_design=design.sa_continuous / design.sa_continuous[0],
        beta_sp14=design.beta_sp14,
        sa_adopted=design.sa_adopted,
        varied=percentiles(mean_by_realisation(outcomes)),
        recorded=np.outer(band, surface.mean(axis=0)) if band else None,
    )


def of_site(boreholes: Sequence[Spectra], realisations: Array) -> Spectra:
    """`realisations` pools those of all the boreholes, so that its spread is that of a place picked among them."""
    adopted = [each.sa_adopted for each in boreholes if each.sa_adopted is not None]
    bands = [each.recorded for each in boreholes if each.recorded is not None]
    return Spectra(
        sa_input=np.mean([each.sa_input for each in boreholes], axis=0),
        sa_mean=np.mean([each.sa_mean for each in boreholes], axis=0),
        sa_envelope=np.max([each.sa_envelope for each in boreholes], axis=0),
        sa_design=np.max([each.sa_design for each in boreholes], axis=0),
        beta_mean=np.mean([each.beta_mean for each in boreholes], axis=0),
        beta_envelope=np.max([each.beta_envelope for each in boreholes], axis=0),
        beta_design=np.max([each.beta_design for each in boreholes], axis=0),
        beta_sp14=np.max([each.beta_sp14 for each in boreholes], axis=0),
        sa_adopted=np.fmax.reduce(adopted) if adopted else None,
        varied=percentiles(realisations),
        recorded=np.mean(bands, axis=0) if bands else None,
    )
