"""What a person does in the window: clicking, typing, waiting and looking."""

import time
from pathlib import Path

import processing
import qgis.utils
from qgis.core import QgsApplication, QgsCoordinateReferenceSystem, QgsProject
from qgis.PyQt.QtCore import QEventLoop, QPoint, Qt, QTimer
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QTextEdit, QToolBar
from qgis.utils import iface

PICTURES = Path.home() / "pictures"


def pause(seconds):
    loop = QEventLoop()
    QTimer.singleShot(int(1000 * seconds), loop.quit)
    loop.exec()


def wait_until(condition, what="it"):
    give_up = time.monotonic() + 300
    while not condition():
        assert time.monotonic() < give_up, f"waited in vain for {what}"
        pause(0.1)


def picture(widget, name):
    pause(0.2)
    widget.grab().save(str(PICTURES / f"{name}-{QgsApplication.instance().translation()[:2]}.png"))


def click(widget):
    assert widget.isVisible() and widget.isEnabled()
    QTest.mouseClick(widget, Qt.MouseButton.LeftButton, pos=QPoint(8, widget.height() // 2))


def type_into(field, text):
    field.setFocus()
    field.selectAll()
    QTest.keyClicks(field, text)
    QTest.keyClick(field, Qt.Key.Key_Tab)


def menu():
    return qgis.utils.plugins["smzgeo_qgis"].menu


def press_on_toolbar(action):
    click(iface.mainWindow().findChild(QToolBar, "smzgeo").widgetForAction(action))


def new_short_dialog():
    menu().short_dialog = None
    press_on_toolbar(menu().new_map)
    return menu().short_dialog


def choose_crs(dialog, code):
    crs = QgsCoordinateReferenceSystem(code)
    dialog.form.crs.setCrs(crs)
    dialog.form.crs.crsChanged.emit(crs)


def run_short(dialog):
    wait_until(dialog.run_button.isEnabled, "the Run button")
    click(dialog.run_button)
    wait_until(dialog.run_button.isVisible, "the run")
    return dialog.finding.toPlainText()


def full_dialog(command, **values):
    dialog = processing.createAlgorithmDialog(f"smzgeo:{command}", values)
    dialog.resize(900, 700)
    dialog.show()
    pause(0.1)
    return dialog


def run_full(dialog):
    """Gives the log."""
    dialog.showParameters()
    click(dialog.runButton())
    pause(0.2)
    wait_until(lambda: not QgsApplication.taskManager().countActiveTasks() and not dialog.cancelButton().isEnabled())
    pause(0.2)
    return dialog.findChild(QTextEdit, "txtLog").toPlainText().replace("\xa0", " ")


def drawn():
    """The canvas, once it is up to date."""
    canvas = iface.mapCanvas()
    pause(0.5)
    wait_until(lambda: not canvas.isDrawing(), "the canvas")
    return canvas.grab().toImage()


def pixel_of(point):
    place = iface.mapCanvas().getCoordinateTransform().transform(point)
    return QPoint(round(place.x()), round(place.y()))


def click_map(point):
    QTest.mouseClick(iface.mapCanvas().viewport(), Qt.MouseButton.LeftButton, pos=pixel_of(point))


def layer_of(file):
    (layer,) = [
        each for each in QgsProject.instance().mapLayers().values() if file in each.source().split("|")[0].split("/")
    ]
    return layer
