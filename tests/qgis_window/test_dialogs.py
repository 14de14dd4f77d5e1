import json
import os
import re
import shutil
from contextlib import suppress
from pathlib import Path

import pytest
import qgis.utils
from helpers import KHABAROVSK, TOWN
from qgis import core
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QThreadPool, QTimer
from qgis.PyQt.QtWidgets import QApplication, QComboBox, QDialogButtonBox, QGroupBox, QMessageBox, QTableView, QToolBar
from qgis.utils import iface
from town import map_the_town
from user import (
    choose_crs,
    click,
    click_map,
    drawn,
    full_dialog,
    layer_of,
    menu,
    new_short_dialog,
    pause,
    picture,
    pixel_of,
    press_on_toolbar,
    run_full,
    run_short,
    type_into,
    wait_until,
)

WELLS = {"BOREHOLES_FILE": str(KHABAROVSK), "CRS": "EPSG:28423", "RESOLUTION": 5}


def intensity_at(place):
    return layer_of("intensity.tif").dataProvider().sample(place, 1)[0]


def in_the_table():
    return [well["osr_intensity"] for well in layer_of("boreholes.gpkg").getFeatures()]


def held_open(folder):
    """The files there that this process holds, which Windows would not let a run replace."""
    held = []
    for descriptor in Path("/proc/self/fd").glob("*"):
        with suppress(OSError):
            held.append(os.readlink(descriptor))
    return [path for path in held if path.startswith(str(folder)) and path.endswith((".tif", ".gpkg"))]


def test_a_run_after_the_worker_threads_have_expired_and_a_spectrum_at_a_click(project, tmp_path):
    """First, while no CRS has yet been made on the main thread."""
    dialog = full_dialog("demo", NO_REPORT=True, OVERWRITE=True, OUT=str(tmp_path))
    assert "governs" in run_full(dialog)
    project.removeAllMapLayers()
    pause(QThreadPool.globalInstance().expiryTimeout() / 1000 + 10)
    assert "UTM zone 48N" in core.QgsCoordinateReferenceSystem("EPSG:32648").toWkt()
    dialog.clearLog()
    log = run_full(dialog)
    assert "governs" in log and "unknown" not in log
    dialog.close()

    project.setCrs(core.QgsCoordinateReferenceSystem("EPSG:4326"))
    drawn()
    press_on_toolbar(menu().spectrum)
    window, place = menu().spectrum_tool.window, core.QgsPointXY(104.32, 52.28)
    click_map(place)
    wait_until(lambda: "Computing" not in window.words.text(), "the spectrum")
    fa = layer_of("fa.tif")
    x, y = map(float, window.values["AT"].split(","))
    clicked = core.QgsCoordinateTransform(project.crs(), fa.crs(), project).transform(place)
    assert clicked.distance(x, y) < 30  # a pixel or two
    assert f"Fa = {fa.dataProvider().sample(core.QgsPointXY(x, y), 1)[0]:.2f}" in window.words.text()
    assert window.isVisible() and window.plot.pixmap().width() > 500
    picture(window, "click")
    assert window.plot.height() >= window.plot.pixmap().height() and window.words.y() > window.plot.geometry().bottom()

    view = iface.mapCanvas().extent()
    click_map(core.QgsPointXY(view.xMinimum() + view.width() / 200, view.yMinimum() + view.height() / 200))
    assert "No smzgeo map" in window.words.text() and not window.save_button.isEnabled()
    press_on_toolbar(menu().spectrum)
    assert iface.mapCanvas().mapTool() is not menu().spectrum_tool


def test_a_rerun_over_open_layers_shows_the_new_map_once(project, tmp_path, monkeypatch):
    out = tmp_path / "Карта"
    dialog = full_dialog("map", **WELLS, OSR=7, OUT=str(out), OVERWRITE=True)
    run_full(dialog)
    extent = layer_of("intensity.tif").extent()
    place, count = extent.center(), len(project.mapLayers())
    before, old_picture = intensity_at(place), drawn()
    assert iface.mapCanvas().extent().contains(extent) and iface.mapCanvas().extent().area() < 4 * extent.area()
    assert set(in_the_table()) == {7}
    own = project.addMapLayer(core.QgsRasterLayer(str(out / "vs30.tif"), "My own name"))
    project.layerTreeRoot().findLayer(own).setItemVisibilityChecked(False)

    staging = __import__("smzgeo_qgis.smzgeo.store.staging", fromlist=["Staging"]).Staging
    commit, held = staging.commit, []
    monkeypatch.setattr(staging, "commit", lambda *given: (held.extend(held_open(out)), commit(*given)))
    dialog.setParameters({"OSR": 9})
    log, warnings = run_full(dialog), json.loads((out / "run.json").read_text())["warnings"]
    assert not held and set(in_the_table()) == {9} and intensity_at(place) > before + 1.5
    (group,) = project.layerTreeRoot().findGroups()
    assert count <= len(group.findLayers()) <= len(project.layerTreeRoot().findLayers()) == len(project.mapLayers())
    assert len({layer.source() for layer in project.mapLayers().values()}) == len(project.mapLayers())
    assert own.isValid() and own.name() == "My own name"
    assert all(float(category.label()[:4]) >= 8 for category in layer_of("zones.gpkg").renderer().categories())
    assert drawn().pixelColor(pixel_of(place)) != old_picture.pixelColor(pixel_of(place))

    table = iface.showAttributeTable(layer_of("boreholes.gpkg"))
    dialog.setParameters({"OSR": 8})
    run_full(dialog)
    assert set(in_the_table()) == {8}
    model = table.findChild(QTableView, "mTableView").model()
    headings = [model.headerData(column, 1) for column in range(model.columnCount())]
    assert model.index(0, headings.index("OSR intensity, points")).data() == "8.00"
    picture(table, "table")

    ending = log.rpartition(f"Written to {out}")[2]
    assert "governs" in ending and warnings and ending.rstrip().endswith(warnings[-1][-20:]) and ".tif'" not in log
    picture(dialog, "log")

    dialog.setParameters({"OSR": 7, "COLUMN": "vs=nowhere"})  # a run that fails leaves the map as it was
    assert "nowhere" in run_full(dialog).rpartition("Input parameters")[2].partition("}")[2]
    assert set(in_the_table()) == {8} and all(layer.isValid() for layer in project.mapLayers().values())
    assert layer_of("intensity.tif").renderer().type() == "singlebandpseudocolor"
    assert layer_of("boreholes.gpkg").labelsEnabled() and layer_of("boreholes.gpkg").attributeAliases()["vs30"]


def test_a_layer_and_a_file_together_are_refused_before_the_run(project, tmp_path):
    layer = project.addMapLayer(core.QgsVectorLayer(str(TOWN / "boreholes.csv"), "wells"))
    dialog = full_dialog("map", **WELLS, BOREHOLES=layer.id(), OSR=8, OUT=str(tmp_path / "out"))
    said = []

    def answer():
        if isinstance(box := QApplication.activeModalWidget(), QMessageBox):
            said.append(box.text())
            box.accept()

    timer = QTimer(interval=100, timeout=answer)
    timer.start()
    run_full(dialog)
    timer.stop()
    assert said == ["Both “Boreholes” and “…or a spreadsheet file” are filled in. Clear one of them."]
    assert not (tmp_path / "out").exists()


def test_the_full_dialog_has_groups_readable_choices_and_help(desktop):
    dialog = full_dialog("map", METHOD="direct", CONVERSION=1, MAPS=["fa", 0])
    picture(dialog, "choices")
    groups = {box.title(): box for box in dialog.findChildren(QGroupBox) if box.isVisible()}
    assert {"Boreholes", "Hazard", "Method", "Grid", "Surface", "Deliverables"} <= set(groups)
    assert groups["Grid"].isCollapsed() and not groups["Method"].isCollapsed()
    shown = [box.currentText() for box in groups["Method"].findChildren(QComboBox)]
    assert shown[0].startswith("Direct problem") and shown[1].startswith("Gusev")
    values = dialog.createProcessingParameters()
    assert (values["METHOD"], values["CONVERSION"], values["MAPS"]) == ("direct", "gusev", ["intensity", "fa"])
    assert values["HAZARD_UNIT"] is None
    click(dialog.buttonBox().button(QDialogButtonBox.StandardButton.Help))
    assert "Direct problem" in Path(desktop.opened[0]).read_text(encoding="utf-8")


def test_choices_in_a_batch_and_in_a_model():
    from processing.gui.BatchAlgorithmDialog import BatchAlgorithmDialog
    from processing.modeler.ModelerParametersDialog import ModelerParametersDialog

    algorithm = core.QgsApplication.processingRegistry().createAlgorithmById("smzgeo:points")
    batch = BatchAlgorithmDialog(algorithm.create(), iface.mainWindow())
    assert "Seismic rigidity (Medvedev)" in [box.currentText() for box in batch.findChildren(QComboBox)]

    model, child = core.QgsProcessingModelAlgorithm("old"), core.QgsProcessingModelChildAlgorithm("smzgeo:points")
    child.addParameterSources("METHOD", [core.QgsProcessingModelChildParameterSource.fromStaticValue("direct")])
    editor = ModelerParametersDialog(algorithm, model, model.addChildAlgorithm(child))
    assert any(box.currentText().startswith("Direct problem") for box in editor.findChildren(QComboBox))
    assert editor.createAlgorithm().parameterSources()["METHOD"][0].staticValue() == "direct"
    for dialog in (batch, editor):  # while the algorithm and the model that they point to are alive
        sip.delete(dialog)


def test_every_algorithm_opens_from_the_menu_and_refuses_to_run_on_nothing():
    entries = [action for action in menu().menu.actions() if action.text().endswith("…")][1:]
    assert len(entries) == len(core.QgsApplication.processingRegistry().providerById("smzgeo").algorithms())
    for entry in entries:
        entry.trigger()
        dialog = menu().full_dialog
        picture(dialog, dialog.algorithm().name())
        if dialog.algorithm().name() not in ("demo", "template", "spectrum"):
            log = run_full(dialog).partition("}")[2]
            assert "“" in log and "failed" in log and "Traceback" not in log and not re.search(r"--[a-z]", log), (
                entry.text()
            )
        dialog.close()


def test_check_opens_its_page(desktop):
    assert "No problems" in run_full(full_dialog("check", BOREHOLES_FILE=str(KHABAROVSK), CRS="EPSG:28423"))
    assert "<svg" in Path(desktop.opened[0]).read_text(encoding="utf-8")


def test_the_short_dialog_leads_from_nothing_to_a_map_and_to_another(project, tmp_path, desktop):
    dialog, wells = new_short_dialog(), Path(shutil.copy(KHABAROVSK, tmp_path / "wells.csv"))
    form = dialog.form
    assert dialog.frameGeometry().height() <= 700 and not dialog.run_button.isEnabled()
    assert dialog.status.text() == (
        "Still needed: the boreholes; the hazard, as a number or a layer; a folder for the results."
    )
    clean = wells.read_text()
    wells.write_text(clean.replace(",265,", ",fast,", 1))
    form.boreholes.set_file(str(wells))
    type_into(form.hazard_number, "8")
    type_into(form.folder.lineEdit(), str(tmp_path / "out"))
    type_into(form.title, "Block 7")
    wait_until(dialog.reading.toPlainText, "the reading")
    assert "“Coordinate system of a table”" in dialog.reading.toPlainText() and not dialog.run_button.isEnabled()
    choose_crs(dialog, "EPSG:28423")
    wait_until(dialog.reading.toPlainText, "the reading")
    assert "1 problem" in dialog.status.text() and "fast" in dialog.status.text() and not dialog.run_button.isEnabled()
    picture(dialog, "problem")

    wells.write_text(clean)  # mended in another program
    assert "governs" in run_short(dialog) and "“vs”" in dialog.reading.toPlainText()
    assert [group.name() for group in project.layerTreeRoot().findGroups()] == ["smzgeo: Block 7"]
    assert set(in_the_table()) == {8} and not dialog.run_button.isEnabled()
    type_into(form.hazard_number, "7")
    assert "“Replace an earlier result”" in dialog.status.text()
    click(form.overwrite)
    run_short(dialog)
    assert set(in_the_table()) == {7} and len(project.layerTreeRoot().findGroups()) == 1

    click(dialog.logs_button)
    wait_until(lambda: desktop.opened, "the page of logs")
    click(dialog.more_button)
    values = dialog.full_dialog.createProcessingParameters()
    assert (values["OSR"], values["TITLE"], values["BOREHOLES_FILE"]) == (7, "Block 7", str(wells))


def test_the_town_over_its_base_map_and_then_its_own_project(project):
    dialog = map_the_town(project, "Town")
    assert "governs" in dialog.finding.toPlainText()
    out = Path(dialog.form.values()["OUT"])
    assert "geology" in [each["name"] for each in json.loads((out / "run.json").read_text())["inputs"]]
    assert iface.mapCanvas().layers()[0] is layer_of("boreholes.gpkg")
    assert iface.mapCanvas().layers()[-2:] == [layer_of("intensity.tif"), layer_of("streets.geojson")]
    dialog.close()

    iface.newProject(False)
    assert project.read(str(out / "project.qgs"))
    drawn()
    assert not [item.text() for item in iface.messageBar().items() if "saved by QGIS version" not in item.text()]
    picture(iface.mainWindow(), "project")
    designer = iface.openLayoutDesigner(project.layoutManager().printLayouts()[0])
    pause(2)
    picture(designer.window(), "layout")
    designer.close()
    pause(0.5)

    count = len(project.mapLayers())
    log = run_full(full_dialog("map", **WELLS, OSR=9, OUT=str(out), OVERWRITE=True))
    assert "its print layout is not" in log and set(in_the_table()) == {9} and len(project.mapLayers()) <= count


@pytest.mark.parametrize("time", ["first", "second"])
def test_the_plugin_unloads_and_loads_again(time):
    assert qgis.utils.unloadPlugin("smzgeo_qgis")
    pause(0.1)
    assert "smzgeo" not in [action.text() for action in iface.pluginMenu().actions()]
    assert qgis.utils.loadPlugin("smzgeo_qgis") and qgis.utils.startPlugin("smzgeo_qgis")
    pause(0.1)
    assert sum(bar.isVisible() for bar in iface.mainWindow().findChildren(QToolBar, "smzgeo")) == 1
