import math

import numpy as np
import pytest
from helpers import SHARED, column, needs_shared, rows_of, synthetic_record

from smzgeo.errors import Cancelled
from smzgeo.formats.accelerograms import read_accelerograms
from smzgeo.response import equivalent_linear, frequency_dependent, nonlinear
from smzgeo.response.analysis import Analysis, Case, Progress
from smzgeo.response.curves import BUILT_IN, Curve, SoilCurves
from smzgeo.response.motion import Motion, peak
from smzgeo.response.nonlinear import backbone
from smzgeo.response.nonlinear.backbone import STRAINS
from smzgeo.response.nonlinear.chain import Chain, IwanSprings
from smzgeo.response.nonlinear.mesh import Mesh
from smzgeo.response.oscillator import spectrum_of
from smzgeo.soil.correlations import density_from_vs
from smzgeo.soil.profile import Column, Layer, response_column

pytestmark = pytest.mark.oldest

ROCK = Layer(math.inf, 1000, 2.4)
SITE = Column([Layer(6, 180, 1.8, "sand"), Layer(14, 260, 1.9, "clay")], ROCK)
MOTION = Motion("", 0.01, synthetic_record(samples=500))
PERIODS = np.geomspace(0.1, 3, 20)


def test_the_default_solver_and_the_corrected_soil_agree_with_the_linear_solution_in_weak_motion():
    case, analysis = Case(SITE, MOTION.scaled(1e-6)), Analysis(corrected=True, depths=(3.0,))
    linear = equivalent_linear.respond(case, Analysis(linear=True, depths=(3.0,)))
    for solver, within in ((frequency_dependent, 0.002), (nonlinear, 0.1)):
        (response,) = solver.solve([case], analysis)
        assert [each.pga for each in response.motions] == pytest.approx(
            [each.pga for each in linear.motions], rel=within
        )


def backbone_of(name):
    return backbone.concave((BUILT_IN[name].smooth_modulus_ratio(STRAINS) * STRAINS)[:, None])


def stress_along(backbones, strains):
    springs, stress = IwanSprings(backbones, np.zeros(backbones.shape[1])), np.zeros(backbones.shape[1], np.float32)
    history = []
    for increment in np.diff(strains, prepend=0):
        springs.increment[:] = increment
        springs.load(stress)
        history.append(stress.astype(float))
    return np.array(history)


def random_column(random, most_layers=6):
    layers = [
        Layer(10 ** random.uniform(-1.3, 0.8), random.uniform(90, 900), random.uniform(1.5, 2.3), str(curves))
        for curves in random.choice(["sand", "clay", "darendeli", "rock", "linear"], random.integers(1, most_layers))
    ]
    return Column(layers, Layer(math.inf, random.uniform(800, 3000), 2.5))


@needs_shared
def test_against_opensees_on_the_shake_example():
    log = rows_of(SHARED / "shake-example" / "profile.csv")
    site = response_column(
        [Layer(*(float(row[k]) for k in ("thickness", "vs", "density")), row["curves"]) for row in log]
    )
    (record,) = read_accelerograms(SHARED / "shake-example" / "DIAM.ACC")
    levels = (0.001, 0.1, 0.4)
    cases = [Case(site, Motion("", record.time_step, record.acceleration).scaled(pga)) for pga in levels]
    peaks, spectra, strains = (rows_of(SHARED / "nonlinear" / f"{name}.csv") for name in ("peaks", "spectra", "strain"))
    spectra = [row for row in spectra if float(row["period"]) >= 0.1]
    for pga, ours in zip(levels, nonlinear.solve(cases, Analysis())):
        name = f"smooth_{pga}g"
        (theirs,) = (row for row in peaks if row["case"] == name)
        assert ours.pga == pytest.approx(float(theirs["pga_25hz"]), rel=0.01)
        assert spectrum_of(ours.surface, column(spectra, "period")) == pytest.approx(column(spectra, name), rel=0.01)
        assert 100 * ours.max_strain == pytest.approx(float(theirs["max_strain_percent"]), rel=0.02)
        at_middles = np.interp(column(strains, "depth"), ours.depth, 100 * ours.strain)
        assert at_middles == pytest.approx(column(strains, name), rel=0.02)


@needs_shared
@pytest.mark.parametrize("name", ["sand", "clay"])
def test_the_backbone_is_the_references(name):
    expected = column(rows_of(SHARED / "nonlinear" / "backbone.csv"), f"{name}_modulus_ratio")
    assert backbone_of(name)[:, 0] / STRAINS == pytest.approx(expected, rel=1e-5)


def test_a_short_or_falling_table_gives_a_backbone_that_only_softens():
    short = SoilCurves(Curve([1e-5, 1e-3, 1e-2], [1, 0.4, 0.05]), BUILT_IN["sand"].damping)
    falling = SoilCurves(Curve([1e-5, 1e-3, 1e-2], [1, 0.4, 0.01]), BUILT_IN["sand"].damping)
    stress = backbone.concave(
        np.column_stack([each.smooth_modulus_ratio(STRAINS) * STRAINS for each in (short, falling)])
    )
    assert (np.diff(backbone.slopes(stress), axis=0, append=0) < 1e-9).all()
    assert backbone.stress_at(1e-2, stress[:, 0]) == pytest.approx(0.05e-2, rel=0.02)  # not lifted by what follows


@pytest.mark.parametrize("amplitude", [1e-4, 1e-3, 2e-2])
def test_loops_close_follow_masings_rule_and_hold_the_damping_reported(amplitude):
    curve, up, down = backbone_of("sand"), np.linspace(0, amplitude, 201), np.linspace(amplitude, -amplitude, 401)
    first, unloading, reloading = np.split(stress_along(curve, np.concatenate([up, down, -down]))[:, 0], [201, 602])
    close = {"abs": 1e-4 * first[-1]}
    assert first == pytest.approx(backbone.stress_at(up, curve[:, 0]), **close)
    assert unloading == pytest.approx(first[-1] - 2 * backbone.stress_at((amplitude - down) / 2, curve[:, 0]), **close)
    assert reloading[-1] == pytest.approx(first[-1], **close)
    area = (reloading[::-1] - unloading).sum() * amplitude / 200
    reported = backbone.masing_cycle(curve, np.array([amplitude])).damping[0]
    assert area / (2 * np.pi * first[-1] * amplitude) == pytest.approx(reported, rel=0.005)


def test_an_inner_loop_is_forgotten_once_it_closes():
    curve = backbone_of("clay")
    wandering = np.interp(np.arange(0, 5.01, 0.02), range(6), [0, 2e-3, 5e-4, 1.5e-3, 1e-3, 4e-3])
    assert stress_along(curve, wandering)[-1] == pytest.approx(backbone.stress_at(4e-3, curve[:, 0]), rel=1e-4)


def test_energy_balances():
    random = np.random.default_rng(1)
    meshes = [Mesh(Case(each, MOTION), Analysis()) for each in (SITE, random_column(random), random_column(random))]
    step = min(mesh.longest_step for mesh in meshes) / 2
    chain, ground = Chain(meshes, step), 40 * synthetic_record(samples=int(1.5 / step), time_step=step)
    thickness = np.concatenate([np.append(mesh.thickness, 0) for mesh in meshes])
    supplied, dragged, strained = np.zeros((3, len(thickness)))
    for acceleration in ground[: len(ground) * 3 // 5]:  # stopped while it is still moving
        velocity, stress = chain.velocity.astype(float), chain.stress.astype(float)
        chain.advance(np.full(3, acceleration, np.float32))
        mean_velocity = (velocity + chain.velocity) / 2
        supplied -= chain.mass * acceleration * mean_velocity * step
        dragged += chain.drag * mean_velocity**2 * step
        strained += (stress + chain.stress) / 2 * chain.springs.increment * thickness
    kinetic = chain.mass * chain.velocity.astype(float) ** 2 / 2
    supplied, kinetic, dragged, strained = np.add.reduceat([supplied, kinetic, dragged, strained], chain.tops, axis=1)
    assert kinetic + dragged + strained == pytest.approx(supplied, rel=0.01)
    assert min(dragged[0], strained[0]) > 0.1 * supplied[0]  # so the balance does depend on both


def test_an_undamped_layer_gives_the_closed_form():
    site = Column([Layer(20, 200, 1.8, "linear", 0.0)], ROCK)
    (ours,) = nonlinear.solve([Case(site, MOTION)], Analysis())
    size = len(ours.surface.acceleration) // 2
    phase = 2 * np.pi * np.fft.rfftfreq(size, 0.01) * 20 / 200
    exact = np.fft.irfft(np.fft.rfft(MOTION.acceleration, size) / (np.cos(phase) + 0.15j * np.sin(phase)), size)
    assert peak(ours.surface.acceleration[::2] - exact) < 0.04 * peak(exact)


def test_weak_motion_matches_the_linear_solution():
    case = Case(SITE, MOTION.scaled(1e-4))
    (ours,), linear = nonlinear.solve([case], Analysis()), equivalent_linear.respond(case, Analysis(linear=True))
    assert spectrum_of(ours.surface, PERIODS) == pytest.approx(spectrum_of(linear.surface, PERIODS), rel=0.01)
    (elastic,) = nonlinear.solve([Case(SITE, MOTION.scaled(0.5))], Analysis(linear=True))
    assert elastic.pga / 0.5 == pytest.approx(ours.pga / 1e-4, rel=0.01)


def test_a_motion_from_depth_matches_the_linear_solution():
    site = Column([Layer(20, 200, 1.8, "linear", 0.03)], ROCK)
    cases, analysis = (
        [Case(site, MOTION), Case(site._replace(layers=[Layer(20, 200, 1.8, "linear", 0.0)]), MOTION)],
        Analysis(within=True),
    )
    damped, undamped = nonlinear.solve(cases[:1], analysis)[0], nonlinear.solve(cases[1:], analysis)[0]
    linear, periods = equivalent_linear.respond(cases[0], analysis), PERIODS[PERIODS > 0.2]
    assert spectrum_of(damped.surface, periods) == pytest.approx(spectrum_of(linear.surface, periods), rel=0.02)
    assert (damped.flags, undamped.flags) == ((), ("still_ringing",))


def test_halving_the_step_changes_nothing_and_nor_do_companions():
    random = np.random.default_rng(2)
    cases = [
        Case(each, MOTION.scaled(0.3))
        for each in (SITE, SITE._replace(base=ROCK._replace(vs=700)), random_column(random))
    ]
    usual, halved = nonlinear.solve(cases, Analysis()), nonlinear.solve(cases, Analysis(), step_fraction=0.5)
    for ours, finer in zip(usual, halved):
        assert ours.pga == pytest.approx(finer.pga, rel=0.01)
        assert ours.strain == pytest.approx(finer.strain, rel=0.02)
        assert spectrum_of(ours.surface, PERIODS) == pytest.approx(spectrum_of(finer.surface, PERIODS), rel=0.01)
    (alone,) = nonlinear.solve(cases[1:2], Analysis())
    assert alone.surface.acceleration == pytest.approx(usual[1].surface.acceleration, abs=1e-4)


def test_a_thin_soft_lens_is_joined_to_its_neighbours_and_still_governs():
    layers = [Layer(4, 200, 1.8, "sand"), Layer(0.12, 120, 1.7, "sand"), Layer(0.3, 600, 2.1, "sand"), SITE.layers[1]]
    case = Case(Column(layers, ROCK), MOTION.scaled(0.2))
    assert Mesh(case, Analysis()).longest_step > 0.001
    (joined,), (apart,) = (nonlinear.solve([case], Analysis(), sublayer_time=each) for each in (0.0025, 0.0009))
    assert joined.depth[joined.strain.argmax()] == pytest.approx(4.06)
    assert joined.max_strain == pytest.approx(apart.max_strain, rel=0.05)
    assert spectrum_of(joined.surface, PERIODS) == pytest.approx(spectrum_of(apart.surface, PERIODS), rel=0.02)


def test_a_skin_of_soil_and_bare_rock_move_as_the_rock():
    cases = [Case(Column(layers, ROCK), MOTION) for layers in ([Layer(0.01, 300, 1.8)], [])]
    skin, bare = nonlinear.solve(cases, Analysis())
    assert spectrum_of(skin.surface, PERIODS) == pytest.approx(spectrum_of(MOTION, PERIODS), rel=0.005)
    assert (len(skin.depth), len(bare.depth), bare.pga) == (1, 0, MOTION.pga)


def growth(mesh, step):
    """Of a kick to every node, with elastic springs: yielding would hide an instability."""
    chain = Chain([mesh], step)
    chain.velocity[:] = 1e-9 * np.random.default_rng(0).normal(size=len(chain.velocity))
    before = chain.mass @ chain.velocity.astype(float) ** 2
    for _ in range(60):
        chain.advance(np.zeros(1, np.float32))
    return chain.mass @ chain.velocity.astype(float) ** 2 / before


def test_the_step_is_stable_on_random_columns_and_a_longer_one_is_not():
    random = np.random.default_rng(3)
    for _ in range(60):
        site = random_column(random, most_layers=12)
        site = site._replace(layers=[each._replace(damping=random.choice([0, 0.02, 0.2])) for each in site.layers])
        mesh = Mesh(Case(site, MOTION), Analysis())
        assert growth(mesh, mesh.longest_step) < 10
    mesh = Mesh(Case(SITE, MOTION), Analysis())
    assert growth(mesh, 1.25 * mesh.longest_step) > 1e6


@needs_shared
def test_the_step_is_stable_on_every_san_francisco_log():
    logs = {}
    for row in rows_of(SHARED / "sf-bay" / "layers.csv"):
        vs = float(row["vs_mps"])
        logs.setdefault(row["site_id"], []).append(Layer(float(row["thickness_m"]), vs, float(density_from_vs(vs))))
    meshes = [Mesh(Case(response_column(log), MOTION), Analysis()) for log in logs.values()]
    assert len(meshes) == 210 and max(growth(mesh, mesh.longest_step) for mesh in meshes) < 10


def test_large_strain_is_flagged_and_loops_are_kept_where_it_is_greatest():
    mud = Column([Layer(8, 70, 1.5, "sand")], ROCK)
    weak, strong = nonlinear.solve([Case(mud, MOTION.scaled(pga)) for pga in (0.01, 0.8)], Analysis(loops=True))
    assert (weak.flags, strong.flags) == ((), ("near_strength",))
    assert peak(strong.loops.strain) == pytest.approx(strong.max_strain, rel=0.01)
    assert strong.loops.depth == pytest.approx(strong.depth[strong.strain.argmax()])
    assert peak(strong.loops.stress) == pytest.approx(
        1.5 * 70**2 * strong.modulus_ratio.min() * strong.max_strain, rel=0.01
    )


def test_mud_that_passes_little_to_the_surface_is_flagged_under_1_percent_too():
    (mud,) = nonlinear.solve([Case(Column([Layer(10, 55, 1.4)], ROCK), MOTION, 0.0)], Analysis())
    assert mud.pga < 0.3 * MOTION.pga and mud.max_strain < 0.01 and mud.flags == ("near_strength",)


def test_progress_is_told_often_and_can_stop_the_work():
    told = []

    def advance(fraction):
        told.append(fraction)
        if fraction > 0.5:
            raise Cancelled

    with pytest.raises(Cancelled):
        nonlinear.solve([Case(SITE, MOTION)], Analysis(), Progress(advance))
    assert told == sorted(told) and 0 < max(np.diff(told)) < 0.15
