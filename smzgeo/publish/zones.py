"""zones.gpkg: the intensity zones as polygons."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np

from .findings import Findings


def write_zones(findings: Findings, folder: Path) -> None:
    run, zones = findings.run, findings.zones
    outlines = run.zone_outlines()
    columns: dict[str, Any] = {
        "zone": [findings.zone_label(zone) for zone in zones],
        "intensity_min": np.array([zone.least for zone in zones]),
        "intensity_max": np.array([zone.greatest for zone in zones]),
        "area_m2": np.array([zone.area for zone in zones]),
        **{name: np.array([zone.typical[name] for zone in zones]) for name in zones[0].typical},
    }
    run.backend.write_features(folder / "zones.gpkg", "zones", [outlines[z.code] for z in zones], columns, run.grid.crs)
