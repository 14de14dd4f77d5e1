"""project.qgs and its print layout, as QGIS reads and draws them."""

import itertools
import re
import shutil

import norms
import numpy as np
import processing
import pytest
from helpers import KHABAROVSK, column, rows_of, write_rows
from qgis import core
from qgis.PyQt.QtCore import QSize
from running import WELLS, run

HOSTILE = "<b>[% 2+3 %] $CURRENT_DATE 'a' \\ &"


def drawn(layers, size=300):
    settings = core.QgsMapSettings()
    settings.setLayers(layers)
    settings.setOutputSize(QSize(size, size))
    settings.setExtent(layers[-1].extent())
    job = core.QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    image = job.renderedImage()
    return {image.pixelColor(x, y).name() for x in range(0, size, 2) for y in range(0, size, 2)}


def named(project, start):
    return next(node.layer() for node in project.layerTreeRoot().findLayers() if node.name().startswith(start))


def evaluated(text, layer, feature):
    context = layer.createExpressionContext()
    context.setFeature(feature)
    return core.QgsExpression.replaceExpressionText(text, context)


def test_the_commands_project_opens_once_moved(work, project):
    assert project.read(f"{work}/demo/project.qgs") and project.crs().authid() == "EPSG:32648"
    bases = project.layerTreeRoot().findGroup("Base maps").findLayers()
    nodes = [node for node in project.layerTreeRoot().findLayers() if node not in bases]
    assert all(node.layer().isValid() and node.layer().source().startswith(str(work)) for node in nodes)
    on_show = [node.name().partition(",")[0] for node in nodes if node.isVisible() and node.name() != "Doubtful ground"]
    assert on_show == ["Boreholes", "Suggested boreholes", "Parcels", "Whole-point zones", "Site intensity"]
    rasters = [node.layer() for node in nodes if isinstance(node.layer(), core.QgsRasterLayer)]
    assert len(rasters) == len(list((work / "demo").glob("*.tif"))) and rasters[-1].renderer().opacity() < 1
    categories = named(project, "Soil category")
    assert [each.label for each in categories.renderer().classes()] == ["I", "II", "III", "IV"]
    categories.renderer().setOpacity(1)
    assert len({each.color.name() for each in categories.renderer().classes()} & drawn([categories])) == 3
    rasters.remove(categories)
    for layer in (*rasters, core.QgsRasterLayer(f"{work}/demo/fa.tif")):  # the last by its .qml alone
        assert len(layer.renderer().shader().rasterShaderFunction().colorRampItemList()) >= 5
    zones = named(project, "Intensity zones")
    zones.setOpacity(1)
    colours = {category.symbol().color().name() for category in zones.renderer().categories()}
    assert len(colours & drawn([zones])) > 4
    for title in ("Boreholes", "Suggested boreholes", "Whole-point zones", "Intensity zones"):
        layer = named(project, title)
        assert not [name for name, alias in layer.attributeAliases().items() if not alias and name != "fid"]
        tip = evaluated(layer.mapTipTemplate(), layer, next(layer.getFeatures()))
        assert "<b>" in tip and "[%" not in tip


@pytest.mark.parametrize("code", norms.CODES)
@pytest.mark.parametrize("survey", [norms.SITE, norms.TERRITORY], ids=["site", "territory"])
def test_layers_tips_and_the_click_lead_with_the_load(survey, code, project, tmp_path):
    given = {**survey.write(tmp_path), **norms.hazard_for(code), "code": code, "no_report": True}
    west, south, east, north = given.pop("extent")
    values = {name.upper(): each for name, each in given.items()}
    values.update(CRS="EPSG:32648", EXTENT=f"{west},{east},{south},{north}", OUT=str(tmp_path / "out"))
    processing.runAndLoadResults("smzgeo:map", values)
    assert not [node for node in project.layerTreeRoot().findLayers() if "comparison" in node.name()]

    left, bottom, right, top = survey.parcels["small"]
    cells = itertools.product(
        np.arange(left + survey.cell / 2, right, survey.cell), np.arange(bottom + survey.cell / 2, top, survey.cell)
    )
    places = [core.QgsPointXY(west + x, south + y) for x, y in cells]
    soil = [core.QgsRasterLayer(f"{tmp_path}/out/{name}.tif") for name in ("rigidity", "vs30")]
    grounds = [[layer.dataProvider().sample(place, 1)[0] for layer in soil] for place in places]
    if survey is norms.SITE:
        here = on_parcel = norms.load(code, map(survey.ground, survey.boreholes))
    else:
        here, on_parcel = norms.load(code, grounds[:1]), norms.load(code, grounds)
    assert named(project, "Adopted PGA").dataProvider().sample(places[0], 1)[0] == pytest.approx(here.pga)

    parcels = named(project, "Parcels")
    tip = evaluated(parcels.mapTipTemplate(), parcels, next(parcels.getFeatures("number = 'small'")))
    leading = [*([str(on_parcel.points)] if code == "sp14" else []), on_parcel.site_class, f"{on_parcel.pga:.3f}"]
    assert re.findall("<b>(.*?)</b>", tip)[: len(leading)] == leading and (code == "sp14" or "oints" not in tip)

    click = run("spectrum", RESULT=values["OUT"], AT=f"{places[0].x()},{places[0].y()}", OUT=str(tmp_path / "s.csv"))
    rows = rows_of(click["OUT"])
    assert column(rows, "sa_adopted") == pytest.approx(here.sa(column(rows, "period")), rel=1e-5)
    assert f" {here.site_class}, " in click["SUMMARY"] and f"PGA {here.pga:.3f}" in click["SUMMARY"]

    # Showing a result does not count as editing it.
    again = run("map", **values, OVERWRITE=True)
    assert "kept as" not in again["WARNINGS"]


def test_a_code_file_of_ones_own(tmp_path):
    first = run("map", **WELLS, RESOLUTION=20, OUT=str(tmp_path / "out"))
    own = tmp_path / "own.toml"
    own.write_text((tmp_path / "out" / "code.toml").read_text("utf-8").replace("8 = 0.2", "8 = 0.3"), "utf-8")
    for way in ("CODE", "CODE_FILE"):
        assert (
            "(own.toml): 8 points, soil category II, PGA 0.300" in run("points", **WELLS, **{way: str(own)})["SUMMARY"]
        )
    assert "PGA 0.200" in first["SUMMARY"] and first["DESIGN_SPECTRUM"].endswith("design_spectrum.csv")


def test_the_layout_is_the_sheet_and_users_text_stays_text(project, tmp_path):
    rows = rows_of(KHABAROVSK)
    body = [[HOSTILE if row["id"] == "223" else row["id"], *list(row.values())[1:]] for row in rows]
    wells = write_rows(tmp_path / "wells.csv", [list(rows[0]), *body])
    plan = tmp_path / "план.geojson"
    plan.write_text('{"type": "LineString", "coordinates": [[135.04, 48.46], [135.06, 48.48]]}')
    given = {"BOREHOLES": wells, "TITLE": HOSTILE, "RESOLUTION": 5, "BASEMAP": [str(plan)], "SCALE": 2000, "LANG": "ru"}
    run("map", **{**WELLS, **given}, OUT=str(tmp_path / "out"))
    moved = shutil.copytree(tmp_path, tmp_path.with_name("moved"))
    plan.unlink()
    assert project.read(f"{moved}/out/project.qgs") and all(each.isValid() for each in project.mapLayers().values())

    (layout,) = project.layoutManager().printLayouts()
    sheet = layout.referenceMap()
    assert sheet.scale() == pytest.approx(2000, rel=1e-4) and layout.pageCollection().page(0).pageSize().width() == 420
    assert sheet.layers() == [node.layer() for node in project.layerTreeRoot().findLayers() if node.isVisible()]
    (bar,) = [item for item in layout.items() if isinstance(item, core.QgsLayoutItemScaleBar)]
    assert bar.linkedMap() is sheet
    texts = [
        item.currentText().replace("\u2060", "") for item in layout.items() if isinstance(item, core.QgsLayoutItemLabel)
    ]
    assert f"Сейсмическое микрорайонирование: {HOSTILE}" in texts and any("1:2000" in text for text in texts)

    wells = named(project, "Скважины")
    (well,) = [each for each in wells.getFeatures() if each["id"] == HOSTILE]
    label = evaluated(f"[% {wells.labeling().settings().fieldName} %]", wells, well)
    assert label == f"{HOSTILE}\n{well['intensity']:.2f}".replace(".", ",")
    assert "&lt;b>[% 2+3 %]" in evaluated(wells.mapTipTemplate(), wells, well)
    governing = wells.renderer().rootRule().children()[1].filterExpression()
    assert [each["id"] for each in wells.getFeatures(governing)] == [HOSTILE]
    index = wells.fields().indexOf("vs30")
    setup = wells.editorWidgetSetup(index)
    formatter = core.QgsApplication.fieldFormatterRegistry().fieldFormatter(setup.type())
    assert formatter.representValue(wells, index, setup.config(), None, 374.1234) == "374"
