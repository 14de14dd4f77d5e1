"""Measures smzgeo beside its peers, in one run on the same cores. Usage: python benchmarks/run.py [PART...]"""

import os
import platform
import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))


def main():
    import accuracy
    import scale
    import speed

    parts = {
        "exact": speed.exact_kriging,
        "many": speed.many_points,
        "response": speed.equivalent_linear,
        "synthetic": accuracy.synthetic_fields,
        "real": accuracy.san_francisco,
        "pulse": accuracy.pulse,
        "cells": scale.cells,
        "boreholes": scale.boreholes,
        "rows": scale.rows,
    }
    print(f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    for name in sys.argv[1:] or parts:
        print(f"\n## {name}", flush=True)
        with tempfile.TemporaryDirectory() as folder:
            parts[name](Path(folder))


if __name__ == "__main__":
    main()
