"""Each test starts with an empty project, and fails on any error that QGIS would have shown in a box."""

import gc
import sys
import traceback

import pytest
from qgis.core import Qgis, QgsProject
from qgis.PyQt.QtCore import QObject, QUrl, pyqtSlot
from qgis.PyQt.QtGui import QDesktopServices
from qgis.PyQt.QtWidgets import QApplication, QDialog, QDockWidget
from qgis.utils import iface
from user import pause


class Desktop(QObject):
    """Stands in for the browser."""

    def __init__(self):
        super().__init__()
        self.opened = []

    @pyqtSlot(QUrl)
    def open(self, url):
        self.opened.append(url.toLocalFile())


@pytest.fixture(autouse=True)
def desktop():
    desktop = Desktop()
    QDesktopServices.setUrlHandler("file", desktop, "open")
    yield desktop
    QDesktopServices.unsetUrlHandler("file")


@pytest.fixture(autouse=True)
def project(monkeypatch):
    errors = []
    monkeypatch.setattr(sys, "excepthook", lambda *error: errors.append("".join(traceback.format_exception(*error))))
    iface.mainWindow().setGeometry(0, 0, 1366, 768)
    iface.newProject(False)
    for dock in iface.mainWindow().findChildren(QDockWidget):
        dock.setVisible(dock.objectName() == "Layers")
    iface.messageBar().clearWidgets()
    yield QgsProject.instance()
    for dialog in QApplication.topLevelWidgets():
        if isinstance(dialog, QDialog) and dialog.isVisible():
            dialog.close()
    pause(0.1)
    gc.collect()  # now, so that whatever hangs on a freed object fails every time
    assert not errors, errors[0]


def pytest_sessionfinish():
    print(f"\nThe window of QGIS {Qgis.version()}", end="")


def pytest_runtest_logreport(report):
    if report.failed:  # at once, since QGIS may not live to the summary
        print(f"\n{report.nodeid}\n{report.longreprtext}", flush=True)
