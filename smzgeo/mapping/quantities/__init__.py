"""Each mapped quantity as one object. Those that are GeoTIFF files have their titles and units in `options.maps`."""

from __future__ import annotations

import numpy as np

from ...options.maps import AMPLIFICATIONS
from .amplification import Amplification
from .base import OfIncrement, Quantity
from .frequency import Frequency
from .load import AdoptedIntensity, AdoptedPga, SiteClass
from .rock_depth import RockDepth
from .velocity import Velocity

QUANTITIES = {
    each.name: each
    for each in (
        OfIncrement("intensity", "intensity", on_parcel=np.fmax, mean_in_zone=True),
        OfIncrement("osr_intensity", "intensity", on_parcel=np.fmax, mean_in_zone=True),
        OfIncrement("above_osr", "increment"),
        OfIncrement("delta_i", "increment"),
        OfIncrement("delta_i_std", "uncertainty", needs_variance=True),
        OfIncrement("p_higher_class", "chance", on_parcel=np.fmax, needs_variance=True),
        Quantity("fa", "shaking", on_parcel=np.fmax, mean_in_zone=True),
        Quantity("fv", "shaking", on_parcel=np.fmax, mean_in_zone=True),
        Quantity("pga", "shaking", on_parcel=np.fmax, mean_in_zone=True),
        OfIncrement("pga_sp14", "shaking", on_parcel=np.fmax),
        Quantity("sa_short", "shaking", on_parcel=np.fmax),
        Quantity("sa_1s", "shaking", on_parcel=np.fmax),
        Quantity("rigidity", "soil", on_parcel=np.fmin),
        Quantity("rigidity_lg_std", "uncertainty", needs_variance=True),
        Velocity("vs30", "soil", on_parcel=np.fmin),
        Frequency("f0", "soil"),
        RockDepth("rock_depth", "depth"),
        *(Amplification(name, "shaking") for name in AMPLIFICATIONS),
        AdoptedPga("pga_adopted", "shaking"),
        AdoptedIntensity("intensity_adopted", "intensity"),
        SiteClass("site_class", "classes"),
    )
}
