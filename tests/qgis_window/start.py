"""Given to `qgis --code` by tests/test_qgis.py: runs pytest within the window, once that is up."""

import os
import sys

import pytest
from qgis.PyQt.QtCore import QTimer


def run():
    folder = os.path.join(os.environ["HOME"], "project", "tests", "qgis_window")
    sys.stdout, sys.stderr = sys.__stdout__, sys.__stderr__
    sys.path.insert(0, folder)
    status = pytest.main(
        ["--no-summary", "--confcutdir", folder, os.path.join(folder, os.environ["SMZGEO_WINDOW_TESTS"])]
    )
    sys.stdout.flush()
    os._exit(status)


QTimer.singleShot(500, run)
