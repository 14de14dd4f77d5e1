import importlib.util
import json
import re
import shutil
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import processing
import pytest
from contract import BackendContract
from helpers import KHABAROVSK, ROOT, SHARED, TOWN, column, needs_shared, rows_of, write_record
from osgeo import gdal
from qgis import core
from running import REGISTRY, TEMPORARY, WELLS, Log, in_project, points, run
from smzgeo_qgis import language
from smzgeo_qgis.backend import QgisBackend
from smzgeo_qgis.smzgeo.feedback import Feedback


def qgis_process(*arguments):
    program = shutil.which("qgis_process.bin") or "qgis_process"
    subprocess.run([program, "plugins", "enable", "smzgeo_qgis"], capture_output=True)
    return subprocess.run([program, *map(str, arguments)], capture_output=True, encoding="utf-8")


def assert_same_maps(ours, theirs):
    names = sorted(path.name for path in Path(theirs).glob("*.tif"))
    assert len(names) >= 14 and names == sorted(path.name for path in Path(ours).glob("*.tif"))
    for name in names:
        a, b = (gdal.Open(f"{folder}/{name}") for folder in (ours, theirs))
        assert a.GetGeoTransform() == b.GetGeoTransform() and a.GetSpatialRef().IsSame(b.GetSpatialRef())
        # Absolute, but for the maps whose values run into the hundreds.
        tolerance = (
            {"rtol": 1e-4} if name in ("rigidity.tif", "vs30.tif", "rock_depth.tif") else {"rtol": 0, "atol": 1e-3}
        )
        np.testing.assert_allclose(a.ReadAsArray(), b.ReadAsArray(), err_msg=name, **tolerance)


def memory_wells(crs="EPSG:28423"):
    """The logs as a memory layer of points and a memory table, under names that are not recognised."""
    wells = core.QgsVectorLayer(f"Point?crs={crs}&field=label:string", "wells", "memory")
    logs = core.QgsVectorLayer(
        "None?field=owner:integer&field=span:double&field=density:double&field=vs:double", "logs", "memory"
    )
    seen = set()
    for row in rows_of(KHABAROVSK):
        layer, well = core.QgsFeature(), core.QgsFeature()
        layer.setAttributes(
            [
                int(row["id"]),
                None if row["thickness"] == "inf" else float(row["thickness"]),
                float(row["density"]),
                float(row["vs"]),
            ]
        )
        well.setAttributes([row["id"]])
        well.setGeometry(core.QgsGeometry.fromWkt(f"POINT({row['x']} {row['y']})"))
        logs.dataProvider().addFeatures([layer])
        wells.dataProvider().addFeatures([] if row["id"] in seen else [well])
        seen.add(row["id"])
    pickers = {"FIELD_ID": "label", "LAYERS_FIELD_ID": "owner", "LAYERS_FIELD_THICKNESS": "span"}
    return {"BOREHOLES": in_project(wells), "LAYERS": in_project(logs), **pickers}


class TestQgisBackend(BackendContract):
    @pytest.fixture
    def backend(self):
        return QgisBackend(core.QgsCoordinateTransformContext(), Feedback())


def test_this_python_has_none_of_the_other_back_end():
    assert not any(map(importlib.util.find_spec, ("geopandas", "rasterio", "smzgeo")))


@pytest.mark.parametrize("lang", ["en", "ru"])
def test_every_algorithm_and_parameter_has_help(lang, monkeypatch):
    monkeypatch.setattr(core.QgsApplication, "locale", lambda: lang)
    assert language.language() == lang
    algorithms = [each.create() for each in REGISTRY.providerById("smzgeo").algorithms()]
    assert {each.name() for each in algorithms} == {
        "map",
        "points",
        "check",
        "spectrum",
        "response",
        "demo",
        "template",
        "synthesize",
        "hv",
        "ratio",
    }
    for algorithm in algorithms:
        definitions = algorithm.parameterDefinitions()
        for text in (algorithm.displayName(), algorithm.shortHelpString(), *(each.help() for each in definitions)):
            assert re.search("[а-я]{3}" if lang == "ru" else "[a-z]{3}", text), text
        assert sum(not each.flags() & each.Flag.FlagAdvanced for each in definitions) <= 12
        for picker in (each for each in definitions if each.type() == "field"):  # a raster parent crashes the dialog
            assert algorithm.parameterDefinition(picker.parentLayerParameterName()).type() == "source"


def test_the_demo_equals_the_clis_and_writes_nothing_to_stderr(work, capfd):
    log, progress = Log(), []
    log.progressChanged.connect(progress.append)
    result = run("demo", log)
    assert not capfd.readouterr().err
    assert_same_maps(result["OUT"], work / "demo")
    assert sorted(path.name for path in Path(result["OUT"]).iterdir()) == sorted(
        path.name for path in (work / "demo").iterdir()
    )
    assert (
        progress == sorted(progress)
        and progress[-1] == 100
        and log.warnings == json.loads(Path(result["OUT"], "run.json").read_text())["warnings"]
        and result["WARNINGS"].splitlines() == log.warnings
    )
    zones = core.QgsVectorLayer(result["ZONES"])
    assert zones.featureCount() > 5
    for zone in zones.getFeatures():
        assert zone.geometry().isGeosValid() and zone.geometry().area() == pytest.approx(zone["area_m2"])


@needs_shared
def test_san_francisco_through_qgis_process(work, tmp_path):
    folder = SHARED / "sf-bay"
    done = qgis_process(
        "run",
        "smzgeo:map",
        "--",
        f"BOREHOLES={folder}/layers.csv",
        f"PGA_LAYER={folder}/loma-prieta-pga.tif",
        f"OUT={tmp_path}",
    )
    assert done.returncode == 0, done.stdout + done.stderr
    assert_same_maps(tmp_path, work / "sf")


def test_the_guides_command_line_and_a_plain_error(work, tmp_path):
    wells = work / "cases" / "one_point_a_layer" / "w.gpkg"
    arguments = (
        "run",
        "smzgeo:map",
        "--",
        f"BOREHOLES={wells}",
        "OSR=8",
        "RESOLUTION=10",
        "METHOD=direct",
        f"OUT={tmp_path}",
    )
    assert qgis_process(*arguments).returncode == 0
    record = json.loads((tmp_path / "run.json").read_text())
    assert (record["options"]["method"], record["grid"]["resolution"]) == ("direct", 10)
    again = qgis_process(*arguments)
    assert (
        again.returncode
        and "Replace an earlier result" in again.stderr
        and "Traceback" not in again.stdout + again.stderr
    )


def test_memory_layers_field_pickers_and_selection(tmp_path):
    clean, values = points(tmp_path, **WELLS), memory_wells()
    assert column(points(tmp_path, **values), "pga") == pytest.approx(column(clean, "pga"))
    values["BOREHOLES"].selectByExpression("label in ('201', '217')")
    values["BOREHOLES"] = core.QgsProcessingFeatureSourceDefinition(values["BOREHOLES"].id(), True)
    assert sorted(row["id"] for row in points(tmp_path, **values)) == ["201", "217"]


def test_layers_that_qgis_itself_misreads(work, tmp_path):
    clean = column(points(tmp_path, **WELLS), "rigidity")
    folder = work / "cases" / "dbf_in_cp1251_with_no_cpg"
    table = points(
        tmp_path,
        BOREHOLES=in_project(core.QgsVectorLayer(f"{folder}/мои скважины.shp")),
        LAYERS=in_project(core.QgsVectorLayer(f"{folder}/logs.csv")),
    )
    assert table[0]["id"] == "Скв-103" and column(table, "rigidity") == pytest.approx(clean)
    book = f"{work}/cases/three_sheets_in_xlsx/книга.xlsx"
    for values in (
        {"BOREHOLES": in_project(core.QgsVectorLayer(f"{book}|layername=Каталог"))},
        {"BOREHOLES_FILE": book},
    ):
        assert column(points(tmp_path, CRS="EPSG:28423", **values), "rigidity") == pytest.approx(clean)


def test_hazard_layers_and_the_extent_widget(work, tmp_path):
    zones = in_project(core.QgsVectorLayer(f"{work}/cases/two_fields_of_hazard/zones.gpkg"))
    assert set(
        column(points(tmp_path, **{**WELLS, "OSR": None}, OSR_LAYER=zones, HAZARD_FIELD="other"), "osr_intensity")
    ) == {8, 9}
    raster = in_project(core.QgsRasterLayer(f"{work}/cases/a_raster_with_no_crs/h.tif"))
    raster.setCrs(core.QgsCoordinateReferenceSystem("EPSG:4326"))  # assigned in the project only
    values = {**WELLS, "OSR": None, "OSR_LAYER": raster, "RESOLUTION": 10, "NO_REPORT": True, "MAPS": ["fa"]}
    exact = gdal.Open(run("map", EXTENT="23503600,23503800,5370700,5370900 [EPSG:28423]", **values)["FA"])
    assert (exact.GetGeoTransform()[::3], exact.RasterXSize) == ((23503600, 5370900), 20)
    turned = gdal.Open(run("map", EXTENT="135.049,135.053,48.469,48.472 [EPSG:4326]", **values)["FA"])
    assert (turned.RasterXSize, turned.RasterYSize) == (30, 34)


def test_a_custom_crs_and_a_covariate_and_a_boundary_from_the_project():
    custom = core.QgsCoordinateReferenceSystem.fromProj(
        "+proj=tmerc +lon_0=105.01 +x_0=499317 +k=0.9996 +ellps=WGS84 +towgs84=1,2,3 +units=m"
    )
    result = run(
        "map",
        BOREHOLES=str(TOWN / "boreholes.csv"),
        CRS=custom,
        OSR_LAYER=in_project(core.QgsRasterLayer(str(TOWN / "osr-a.tif"))),
        BOUNDARY=in_project(core.QgsVectorLayer(str(TOWN / "boundary.geojson"))),
        COVARIATE=[in_project(core.QgsRasterLayer(str(TOWN / "elevation.tif")))],
        RESOLUTION=50,
    )
    assert "+x_0=499317" in core.QgsRasterLayer(result["INTENSITY"]).crs().toProj()
    assert "+x_0=499317" in core.QgsVectorLayer(result["ZONES"]).crs().toProj()
    assert len(json.loads(Path(result["OUT"], "run.json").read_text())["models"]["rigidity"]["covariates"]) == 1


@pytest.mark.parametrize("report", [True, False])
def test_the_main_maps_load_styled_named_and_grouped(project, report):
    processing.runAndLoadResults(
        "smzgeo:map", {**WELLS, "OUT": TEMPORARY, "RESOLUTION": 5, "TITLE": "Site", "NO_REPORT": not report}
    )
    (group,) = project.layerTreeRoot().children()
    layers = [node.layer() for node in group.children()]
    assert group.name() == "smzgeo: Site" and len(layers) == len(project.mapLayers())
    rasters = [layer for layer in layers if isinstance(layer, core.QgsRasterLayer)]
    assert len(rasters) >= 7 and {layer.renderer().type() for layer in rasters} == {"singlebandpseudocolor", "paletted"}
    on_show = [node.name() for node in group.children() if node.isVisible() and node.name() != "Doubtful ground"]
    zones = ["Whole-point zones"] if report else []
    assert on_show == ["Boreholes", *zones, "Site intensity, MSK-64 points"] and layers[0].labelsEnabled()


def test_spectrum_at_a_click_in_another_crs(work, tmp_path):
    click = core.QgsReferencedPointXY(core.QgsPointXY(104.32, 52.28), core.QgsCoordinateReferenceSystem("EPSG:4326"))
    layer = in_project(core.QgsRasterLayer(f"{work}/demo/pga.tif"))
    place = core.QgsCoordinateTransform(click.crs(), layer.crs(), core.QgsProject.instance()).transform(click)
    table = rows_of(run("spectrum", RESULT_LAYER=layer, AT=click, OUT=str(tmp_path / "s.csv"))["OUT"])
    assert float(table[0]["sa"]) == pytest.approx(layer.dataProvider().sample(place, 1)[0])
    assert "<img" in Path(run("spectrum", RESULT=f"{work}/demo", AT=f"{place.x()},{place.y()}")["PLOTS"]).read_text()


def test_response_check_and_template(work, tmp_path):
    record = write_record(tmp_path / "r.txt")
    result = run("response", BOREHOLES=str(KHABAROVSK), MOTION=[record], SCALE_PGA=0.05, PLOTS=1, AT_DEPTH="0; 2,5")
    assert column(rows := rows_of(result["RESPONSE"]), "pga_depth") == pytest.approx(column(rows, "pga_surface"))
    assert len(list(Path(result["RESPONSE"]).parent.glob("accelerograms/*.2.5m.csv"))) == 14
    assert column(rows_of(result["RESPONSE"]), "pga_input") == pytest.approx([0.05] * 14)
    assert Path(result["PLOTS"]).read_text().count("<img") >= 2
    assert Path(run("map", **WELLS, MOTION=[record], RESOLUTION=10, NO_REPORT=True)["AMP_0_1_0_5"]).exists()
    checked = run("check", BOREHOLES=f"{work}/cases/every_problem_at_once/wells.csv", CRS="EPSG:28423")
    assert "<svg" in Path(checked["OUT"]).read_text(encoding="utf-8")
    assert "OUT" not in run("check", BOREHOLES=str(KHABAROVSK), CRS="EPSG:28423", OUT=None)
    assert checked["PROBLEMS"] == 5 and "48.4704° N" in checked["SUMMARY"]
    assert core.QgsVectorLayer(run("template", LANG="ru")["OUT"] + "|layername=Слои").isValid()


def test_a_map_chains_in_a_model():
    model, source = core.QgsProcessingModelAlgorithm("chain"), core.QgsProcessingModelChildParameterSource
    first, second = (
        core.QgsProcessingModelChildAlgorithm(name) for name in ("smzgeo:map", "native:rasterlayerstatistics")
    )
    for name, value in {**WELLS, "RESOLUTION": 10, "NO_REPORT": True}.items():
        first.addParameterSources(name, [source.fromStaticValue(value)])
    second.addParameterSources("INPUT", [source.fromChildOutput(model.addChildAlgorithm(first), "INTENSITY")])
    last = model.addChildAlgorithm(second)
    assert 7.5 < processing.run(model, {})["CHILD_RESULTS"][last]["MEAN"] < 8


def test_it_runs_in_the_background_and_cancels(tmp_path):
    values = {**WELLS, "RESOLUTION": 0.05, "OUT": str(tmp_path / "out")}
    context, log, outcome = core.QgsProcessingContext(), Log(), []
    task = core.QgsProcessingAlgRunnerTask(REGISTRY.algorithmById("smzgeo:map"), values, context, log)
    task.executed.connect(lambda ok, results: outcome.append(results))
    core.QgsApplication.taskManager().addTask(task)
    while not outcome:
        core.QgsApplication.processEvents()
        time.sleep(0.01)
        if log.progress() > 32 and not log.isCanceled():
            log.cancel()
            cancelled_at = log.progress()
    assert outcome == [{}] and log.progress() < cancelled_at + 1 and not (tmp_path / "out").exists()


def test_without_scipy_it_loads_and_says_what_to_install():
    script = (
        f"import sys; sys.path += {sys.path}; sys.modules.update(scipy=None, matplotlib=None)\n"
        "from qgis.core import *\napp = QgsApplication([], False); app.initQgis()\n"
        "import smzgeo_qgis; plugin = smzgeo_qgis.classFactory(None); plugin.initProcessing()\n"
        "log = QgsProcessingFeedback(); demo = app.processingRegistry().algorithmById('smzgeo:demo')\n"
        "demo.run({'OUT': 'TEMPORARY_OUTPUT'}, QgsProcessingContext(), log); print(log.textLog(), flush=True)"
    )
    assert (
        "python3-scipy" in subprocess.run([sys.executable, "-c", script], capture_output=True, encoding="utf-8").stdout
    )


def test_without_matplotlib_the_maps_are_made(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    log = Log()
    result = run("map", log, **WELLS, RESOLUTION=10)
    assert "ZONES" in result and "REPORT" not in result and "python3-matplotlib" in log.warnings[0]


@pytest.mark.parametrize("commit", ["79854a0", "95d2b7e"])
def test_the_released_ids_parameters_outputs_and_choices_hold(commit):
    released = json.loads((ROOT / "tests" / "release" / commit / "qgis.json").read_text())
    for name, held in released.items():
        algorithm = REGISTRY.algorithmById(name)
        assert held["outputs"].items() <= {each.name(): each.type() for each in algorithm.outputDefinitions()}.items()
        for definition in algorithm.parameterDefinitions():
            if definition.name() not in held["parameters"]:  # an old script does not give it
                assert definition.flags() & definition.Flag.FlagOptional or definition.defaultValue() is not None
        for key, (kind, choices) in held["parameters"].items():
            definition = algorithm.parameterDefinition(key)
            assert definition.type() == kind, (name, key)
            if choices:
                assert definition.options()[: len(choices)] == choices, (name, key)
                assert all(map(definition.checkValueIsAcceptable, choices))


@pytest.mark.parametrize("method", ["direct", 2, "2"])
def test_a_choice_by_its_value_or_its_index(method, tmp_path):
    table = points(tmp_path, **WELLS, METHOD=method)
    assert column(table, "delta_i") == pytest.approx(column(table, "delta_i_direct"), nan_ok=True)


def test_two_ways_of_giving_one_thing_are_refused_together():
    pairs = 0
    for algorithm in REGISTRY.providerById("smzgeo").algorithms():
        for own, other in algorithm.alternatives.items():
            pairs += 1
            values = {own: "EPSG:28423" if own == "CRS" else "8", other: True if other == "LOCAL_GRID" else "file"}
            accepted, why = algorithm.checkParameterValues(values, core.QgsProcessingContext())
            assert not accepted and algorithm.parameterDefinition(other).description() in why
        stand_ins = {
            each.name() for each in algorithm.parameterDefinitions() if re.search("_(FILE|LAYER|FOLDER)$", each.name())
        }
        assert stand_ins <= set(algorithm.alternatives.values())
    assert pairs > 30


def test_a_result_that_is_an_input_or_is_being_edited_is_not_replaced(project, tmp_path):
    values = {**WELLS, "OUT": str(tmp_path / "wells.gpkg"), "OVERWRITE": True}
    processing.runAndLoadResults("smzgeo:points", values)
    (layer,) = project.mapLayers().values()
    with pytest.raises(core.QgsProcessingException, match="is an input of this run.*“Output file”"):
        run("points", **{**values, "BOREHOLES": layer})
    layer.startEditing()
    with pytest.raises(core.QgsProcessingException, match="is being edited"):
        run("points", **values)
    layer.rollBack()
    run("points", **{**values, "OSR": 9})
    assert {well["osr_intensity"] for well in layer.getFeatures()} == {9}


def test_layers_of_every_new_kind_and_the_title_block(project):
    town = ROOT / "sample_layers" / "town"
    geology, streets, parcels, noise = (
        in_project(core.QgsVectorLayer(str(town / file), file))
        for file in ("geology.geojson", "streets.geojson", "parcels.geojson", "microtremor.csv")
    )
    result = run(
        "map",
        BOREHOLES=str(town / "boreholes.csv"),
        CRS="EPSG:32648",
        OSR=8,
        RESOLUTION=100,
        COVARIATE_CLASSES=[geology.id()],
        INDIRECT=[noise],
        BASEMAP=[streets, str(town / "elevation.tif")],
        PARCELS=parcels,
        SUGGEST=2,
        ABOUT="object=Blocks 1; 2; customer=A",
        ABOUT_AUTHOR="B; c=d",
    )
    record = json.loads(Path(result["OUT"], "run.json").read_text())
    assert record["options"]["about"] == {"object": "Blocks 1; 2", "customer": "A", "author": "B; c=d"}
    assert {layer.name() for layer in (geology, streets, parcels, noise)} <= {each["name"] for each in record["inputs"]}
    assert core.QgsVectorLayer(result["PARCEL_VALUES"]).featureCount() == parcels.featureCount()
    assert core.QgsVectorLayer(result["SUGGESTED"]).featureCount() == 2
    assert all(Path(result[name]).is_file() for name in ("CLASSES", "DOCUMENT", "TABLES", "DRAWING", "SHEET"))
    assert "could not be made" not in result["WARNINGS"]
    assert project.read(result["PROJECT"])
    bases = project.layerTreeRoot().findGroup("Base maps").findLayers()
    assert [Path(node.layer().source()).name for node in bases] == ["streets.geojson", "elevation.tif"]
    assert all(node.layer().isValid() for node in bases)


def test_hv_ratio_and_synthesize(project):
    folder = ROOT / "sample_layers" / "microtremor"
    given = {"OUT": TEMPORARY, "CRS": "EPSG:32648"}
    stations = {"RECORDS_FOLDER": str(folder / "noise"), "STATIONS": str(folder / "stations.csv"), "BAND": "0.5,15"}
    result = processing.runAndLoadResults("smzgeo:hv", {**given, **stations})
    (layer,) = project.mapLayers().values()
    rules, context = layer.renderer().rootRule().children()[:-1], layer.createExpressionContext()
    for station, row in zip(layer.getFeatures(), rows_of(result["TABLE"])):
        context.setFeature(station)
        filled = sum(bool(core.QgsExpression(rule.filterExpression()).evaluate(context)) for rule in rules)
        assert filled == (row["reliable"].lower() == row["clear"].lower() == "true")
    assert layer.labelsEnabled() and layer.attributeAliases()["id"] == "Station" and "PLOTS" in result

    table = in_project(core.QgsVectorLayer(str(folder / "earthquakes.csv")))
    result = processing.runAndLoadResults("smzgeo:ratio", {**given, "RECORDS": table, "REFERENCE": "ROCK"})
    assert len(rows_of(result["BANDS"])) > 4 and len(project.layerTreeRoot().findGroups()) == 2

    result = run("synthesize", PGA=0.2, COUNT=2, DURATION=10)
    assert len(list(Path(result["ACCELEROGRAMS"]).glob("*.AT2"))) == 2 and rows_of(result["FIT"])
