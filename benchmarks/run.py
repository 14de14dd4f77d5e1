"""Measures smzgeo beside its peers, in one run on the same cores. Usage: python benchmarks/run.py [PART...]"""

import os
import platform
import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))


def main():
    import accuracy
    import christchurch
    import hv
    import nonlinear
    import parcels
    import recorded
    import released
    import scale
    import speed
    import suggestions
    import synthesis
    import workbooks

    parts = {
        "real": accuracy.san_francisco,
        "christchurch": lambda _: christchurch.run(),
        "synthetic": accuracy.synthetic_fields,
        "geology": accuracy.geology,
        "half-drilled": accuracy.half_drilled_town,
        "suggestions": lambda _: suggestions.run(),
        "pulse": accuracy.pulse,
        "released": released.run,
        "exact": speed.exact_kriging,
        "many": speed.many_points,
        "response": speed.equivalent_linear,
        "frequency-dependent": speed.frequency_dependent,
        "recorded": recorded.run,
        "nonlinear": nonlinear.run,
        "synthesis": synthesis.run,
        "hv": hv.run,
        "workbooks": workbooks.run,
        "parcels": lambda _: parcels.run(),
        "cells": scale.cells,
        "boreholes": scale.boreholes,
    }
    print(f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    for name in sys.argv[1:] or parts:
        print(f"\n## {name}", flush=True)
        with tempfile.TemporaryDirectory() as folder:
            parts[name](Path(folder))


if __name__ == "__main__":
    main()
