"""Every output map, declared once. File names, metadata, styles, QGIS outputs and the docs derive from this list."""

from __future__ import annotations

from typing import NamedTuple

from ..language import Text


class Map(NamedTuple):
    name: str
    title: Text
    unit: Text
    style: str  # a colour ramp of publish.colours
    digits: int = 2
    needs: str = ""  # "logs", "motion" or "rock"


_POINTS, _G, _RATIO = Text("MSK-64 points"), Text("g"), Text("ratio")

MAPS = {
    each.name: each
    for each in (
        Map("intensity", Text("Site intensity"), _POINTS, "intensity"),
        Map("delta_i", Text("Intensity increment ΔI"), _POINTS, "increment"),
        Map("delta_i_std", Text("Standard deviation of ΔI"), _POINTS, "uncertainty"),
        Map(
            "p_higher_class",
            Text("Chance of half a point or more above OSR"),
            Text("probability"),
            "chance",
        ),
        Map("pga", Text("Peak acceleration by Fa"), _G, "shaking", 3),
        Map("pga_sp14", Text("Peak acceleration by intensity"), _G, "shaking", 3),
        Map("sa_short", Text("Short-period spectral acceleration"), _G, "shaking", 3),
        Map("sa_1s", Text("Spectral acceleration at 1 s"), _G, "shaking", 3),
        Map("fa", Text("Site coefficient Fa"), _RATIO, "shaking"),
        Map("fv", Text("Site coefficient Fv"), _RATIO, "shaking"),
        Map("rigidity", Text("Seismic rigidity"), Text("t/(m²·s)"), "soil", 0),
        Map(
            "rigidity_lg_std",
            Text("Standard deviation of lg rigidity"),
            Text("lg units"),
            "uncertainty",
            3,
        ),
        Map("vs30", Text("Mean shear-wave velocity Vs30"), Text("m/s"), "soil", 0),
        Map("f0", Text("Fundamental frequency"), Text("Hz"), "soil", 2, "logs"),
        *(
            Map(
                f"amp_{shortest}-{longest}",
                Text("Spectral amplification, {shortest:g}-{longest:g} s", shortest=shortest, longest=longest),
                _RATIO,
                "shaking",
                needs="motion",
            )
            for shortest, longest in ((0.1, 0.5), (0.4, 0.8), (0.7, 1.1))
        ),
        # New maps go last: QGIS's saved models know them by number.
        Map("rock_depth", Text("Depth to rock"), Text("m"), "depth", 1, "rock"),
    )
}
AMPLIFICATIONS = [name for name, each in MAPS.items() if each.needs == "motion"]
