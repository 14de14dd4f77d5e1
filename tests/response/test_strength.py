"""Soil with a strength, plasticity by its name, and loops that damp as its curves say."""

import math

import numpy as np
import pytest
from helpers import column, rows_of, synthetic_record, write_record, write_rows

import smzgeo
from smzgeo.response import nonlinear
from smzgeo.response.analysis import Analysis, Case
from smzgeo.response.motion import Motion
from smzgeo.response.nonlinear.chain import ReducedSprings
from smzgeo.response.nonlinear.mesh import Mesh
from smzgeo.response.soils import Soils
from smzgeo.soil.names import plasticity_by_name
from smzgeo.soil.profile import Column, Layer
from smzgeo.survey.headers import recognise

ROCK = Layer(math.inf, 1000, 2.4)
STRAINS = np.geomspace(1e-6, 1e3, 400)
OVERBURDEN = 10 * 2 * 9.80665  # kPa, in the middle of the layer below


def stress(corrected=True, vs=200, **strength):
    soils = Soils(Column([Layer(20, vs, 2.0, **strength)], ROCK), math.inf, Analysis(corrected=corrected))
    return soils.at(STRAINS[:, None]).modulus_ratio[:, 0] * STRAINS * 2 * vs**2


@pytest.mark.parametrize(
    "given, strength",
    [
        ({}, OVERBURDEN * math.tan(math.pi / 6)),
        ({"friction_angle": 0, "cohesion": 0}, OVERBURDEN * math.tan(math.pi / 6)),
        ({"friction_angle": 20, "cohesion": 15}, 15 + OVERBURDEN * math.tan(math.pi / 9)),
        ({"friction_angle": 0, "cohesion": 40}, 40),
        ({"undrained_strength": 60, "friction_angle": 35}, 60),
        ({"undrained_strength": 8}, 8),  # less than the published curve's stress at 0.1 %
    ],
)
def test_stress_rises_smoothly_to_the_strength(given, strength):
    ours, published = stress(**given), stress(corrected=False, **given)
    assert ours[STRAINS < 10][-1] == pytest.approx(strength, rel=0.01)
    slopes = (np.diff(ours) / np.diff(STRAINS))[STRAINS[1:] < 1]
    assert (slopes > 0).all() and (np.diff(slopes) < 0).all()
    untouched = (STRAINS <= 1e-3) & (published < 0.8 * strength)
    assert ours[untouched] == pytest.approx(published[untouched])


def test_an_assumed_strength_never_weakens():
    assert (stress(vs=700) >= stress(vs=700, corrected=False)).all()
    assert (stress(vs=700, friction_angle=30) < 0.9 * stress(vs=700, corrected=False)).any()


@pytest.mark.parametrize("amplitude", [1e-4, 1e-3, 1e-2])
def test_a_loop_has_the_curves_stiffness_and_damping(amplitude):
    analysis = Analysis(corrected=True)
    mesh = Mesh(Case(Column([Layer(10, 200, 2.0)], ROCK), None), analysis)
    springs = ReducedSprings(mesh.backbones, np.zeros(len(mesh.depth)), mesh.reduction)
    strain, stresses = (
        amplitude * np.sin(np.linspace(0, 4 * np.pi, 2001)),
        np.zeros((2001, len(mesh.depth)), np.float32),
    )
    for increment, row in zip(np.diff(strain, prepend=0), stresses):
        springs.increment[:] = increment
        springs.load(row)
    cycle, steps = stresses[1000:].astype(float), np.diff(strain[1000:])
    damping = steps @ (cycle[1:] + cycle[:-1]) / 2 / (2 * np.pi * cycle.max(axis=0) * amplitude)
    wanted = mesh.soils.at(np.array(amplitude))
    assert cycle.max(axis=0) == pytest.approx(wanted.modulus_ratio * 80_000 * amplitude, rel=0.01)
    assert damping == pytest.approx(wanted.damping - mesh.soils.least_damping, rel=0.03)


def test_no_more_passes_through_a_layer_than_its_strength():
    """20 kPa under 10 m of soil can carry 0.107 g, on average over that soil."""
    soil = Column([Layer(10, 600, 1.9, "linear"), Layer(1, 200, 1.9, undrained_strength=20)], ROCK)
    case = Case(soil, Motion("", 0.01, synthetic_record(samples=500)).scaled(0.5))
    (response,) = nonlinear.solve([case], Analysis(corrected=True, loops=True))
    assert 17 < np.abs(response.loops.stress).max() <= 20


@pytest.mark.parametrize(
    "name, plasticity",
    [
        ("Суглинок тяжёлый песчанистый", 12),
        ("Песок мелкий с прослоями глины", 0),
        ("Насыпной грунт: супесь с щебнем", 4),
        ("Щебенистый грунт с суглинистым заполнителем", 0),
        ("ГЛИНА тугопластичная", 25),
        ("stiff sandy clay with gravel", 25),
        ("clayey sand", 0),
        ("sandy loam", 4),
        ("clay loam", 12),
        ("Алевролит", None),
        ("claystone", None),
    ],
)
def test_plasticity_by_name(name, plasticity):
    assert plasticity_by_name(Layer(1, 200, 2, soil_name=name)) == plasticity


@pytest.mark.parametrize(
    "header, name, rank",
    [
        ("Угол внутреннего трения φн, град.", "friction_angle", 0),
        ("φ, °", "friction_angle", 0),
        ("φII", "friction_angle", 1),
        ("Угол внутр. трения, град α=0,95", "friction_angle", 2),
        ("Удельное сцепление, МПа", "cohesion", 0),
        ("Сн, кПа", "cohesion", 0),
        ("c', kPa", "cohesion", 0),
        ("CII, кПа", "cohesion", 1),
        ("cu, kPa", "undrained_strength", 0),
        ("undrained_strength", "undrained_strength", 0),
        ("C", None, None),
        ("Cu", None, None),
        ("CN", None, None),
    ],
)
def test_headers(header, name, rank):
    assert (recognise(header) or (None, None))[:2] == (name, rank)


def test_a_table_of_soils_gives_strength_and_every_assumption_is_flagged(tmp_path):
    log = write_rows(tmp_path / "w.csv", [["id", "thickness", "ИГЭ"], ["a", 15, 1], ["a", "inf", 2]])
    motion = write_record(tmp_path / "r.txt")

    def run(headers=(), values=(), name="Глина", **options):
        rows = [["ИГЭ", "Наименование грунта", "Vs", "ρ", *headers], [1, name, 170, 1.8, *values], [2, "", 900, 2.4]]
        given = {"soils": write_rows(tmp_path / "s.csv", rows), "scale_pga": 0.3, "plots": 0, "overwrite": True}
        table = smzgeo.site_response(log, motion=motion, out=tmp_path / "out", quiet=True, **given, **options).table
        return table["pga_surface"][0], set(table["flags"][0].split(";")) - {"curves_assumed", "no_water_depth"}

    assumed, flags = run()
    assert flags == {"strength_assumed", "plasticity_from_name"}
    assert run(["PI"], [25], name="") == run(name="", plasticity_index=25) == (assumed, {"strength_assumed"})
    assert run(name="")[0] == run(plasticity_index=0)[0] != assumed
    assert {"peat", "plasticity_assumed"} < run(name="Торф")[1]

    stated, flags = run(["friction_angle", "cohesion"], [12, 20], plasticity_index=25)
    assert stated != pytest.approx(assumed, rel=0.01) and not flags - {"strain_too_large"}
    assert run(["φI", "φн, град", "CII, МПа", "Cн, МПа"], [9, 12, 0.015, 0.02])[0] == pytest.approx(stated)
    assert run(["Угол трения", "Сцепление"], [12, 0.02])[0] == pytest.approx(stated)
    assert run(["φ расчётный", "φ", "Сцепление"], [9, "12°", 20])[0] == pytest.approx(stated)
    used = rows_of(tmp_path / "out" / "strain.csv")
    weight = 1.8 * 9.80665 * column(used, "depth")
    assert column(used, "strength") == pytest.approx(20 + weight * math.tan(math.radians(12)))
    assert set(column(used, "plasticity_index")) == {25}
    assert "cohesion_assumed" in run(["φ"], [25])[1]

    for options in ({"solver": "equivalent-linear"}, {"solver": "nonlinear", "masing": True}):
        pga, flags = run(["su"], [30], **options)
        assert pga == run(name="", **options)[0] and {"strength_unused", "plasticity_assumed"} <= flags
