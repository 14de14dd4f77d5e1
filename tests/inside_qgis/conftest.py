"""Starts QGIS and installs the ZIP, as its plugin manager would. tests/test_qgis.py lays out the files."""

import os
import sys
import zipfile
from pathlib import Path

import pytest
from qgis.core import Qgis, QgsApplication, QgsProject

WORK = Path(__file__).resolve().parents[3]
PLUGINS = Path(os.environ["QGIS_CUSTOM_CONFIG_PATH"]) / "profiles" / "default" / "python" / "plugins"
with zipfile.ZipFile(WORK / "smzgeo-qgis.zip") as archive:
    archive.extractall(PLUGINS)

QgsApplication.setPrefixPath(sys.base_prefix, True)
APPLICATION = QgsApplication([], False)
APPLICATION.initQgis()
sys.path += [str(Path(__file__).parent), str(PLUGINS), os.path.join(QgsApplication.pkgDataPath(), "python", "plugins")]
__import__("processing.core.Processing").core.Processing.Processing.initialize()
PLUGIN = __import__("smzgeo_qgis").classFactory(None)
PLUGIN.initGui()


@pytest.fixture
def work():
    return WORK


@pytest.fixture(autouse=True)
def project():
    yield QgsProject.instance()
    QgsProject.instance().clear()


def pytest_terminal_summary(terminalreporter):
    terminalreporter.write_line(f"QGIS {Qgis.version()}, Python {sys.version.split()[0]}")


@pytest.hookimpl(trylast=True)
def pytest_sessionfinish(session):
    session.config.add_cleanup(
        lambda: (sys.stdout.flush(), os._exit(session.exitstatus))
    )  # QGIS may crash as Python exits
