"""Every output map's name, title and unit. How each is computed and drawn is in `mapping.quantities`."""

from __future__ import annotations

from typing import NamedTuple

from ..language import Text


class Map(NamedTuple):
    name: str
    title: Text
    unit: Text
    digits: int = 2
    is_msk64: bool = False  # it speaks of intensity, so the files of a code without one leave it out
    is_comparison: bool = False  # an acceleration that is not the adopted one


_POINTS, _G, _RATIO = Text("MSK-64 points"), Text("g"), Text("ratio")

MAPS = {
    each.name: each
    for each in (
        Map("intensity", Text("Site intensity"), _POINTS, is_msk64=True),
        Map("delta_i", Text("Intensity increment ΔI"), _POINTS, is_msk64=True),
        Map("delta_i_std", Text("Standard deviation of ΔI"), _POINTS, is_msk64=True),
        Map("p_higher_class", Text("Chance of half a point or more above OSR"), Text("probability"), is_msk64=True),
        Map("pga", Text("For comparison: PGA by Fa"), _G, 3, is_comparison=True),
        Map("pga_sp14", Text("For comparison: PGA by intensity"), _G, 3, is_msk64=True, is_comparison=True),
        Map("sa_short", Text("For comparison: short-period Sa by Fa"), _G, 3, is_comparison=True),
        Map("sa_1s", Text("For comparison: Sa at 1 s by Fv"), _G, 3, is_comparison=True),
        Map("fa", Text("Site coefficient Fa"), _RATIO),
        Map("fv", Text("Site coefficient Fv"), _RATIO),
        Map("rigidity", Text("Seismic rigidity"), Text("t/(m²·s)"), 0),
        Map(
            "rigidity_lg_std",
            Text("Standard deviation of lg rigidity"),
            Text("lg units"),
            3,
        ),
        Map("vs30", Text("Mean shear-wave velocity Vs30"), Text("m/s"), 0),
        Map("f0", Text("Fundamental frequency"), Text("Hz")),
        *(
            Map(
                f"amp_{shortest}-{longest}",
                Text("Spectral amplification, {shortest:g}-{longest:g} s", shortest=shortest, longest=longest),
                _RATIO,
            )
            for shortest, longest in ((0.1, 0.5), (0.4, 0.8), (0.7, 1.1))
        ),
        # New maps go last: QGIS's saved models know them by number.
        Map("rock_depth", Text("Depth to rock"), Text("m"), 1),
        Map("pga_adopted", Text("Adopted PGA"), _G, 3),
        Map("site_class", Text("Site class"), Text("class"), 0),
    )
}
AMPLIFICATIONS = [name for name in MAPS if name.startswith("amp_")]
