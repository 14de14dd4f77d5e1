"""The nonlinear solver beside OpenSeesPy: speed on 200 different columns, agreement, and stability on real logs."""

import math
import time

import numpy as np
import opensees_peer
from helpers import SHARED, rows_of, synthetic_record

from smzgeo.response import nonlinear
from smzgeo.response.analysis import Analysis, Case, Progress
from smzgeo.response.motion import Motion
from smzgeo.response.nonlinear.mesh import SUBLAYER_TIME, Mesh
from smzgeo.response.oscillator import spectrum_of
from smzgeo.response.variation import varied
from smzgeo.soil.correlations import density_from_vs
from smzgeo.soil.profile import Column, Layer, response_column

PERIODS = np.geomspace(0.1, 4, 40)
ROCK = Layer(math.inf, 1200, 2.3)
SITE = Column([Layer(3, 280 + 18 * n, 2.0, "clay" if 3 <= n < 7 else "sand") for n in range(15)], ROCK)
OTHERS = {
    "Soft clay": [Layer(8, 130, 1.6, "clay"), Layer(12, 220, 1.8, "clay")],
    "Sand on weak rock": [Layer(12, 260, 1.9, "sand"), Layer(15, 600, 2.2, "rock")],
    "Soft under stiff": [Layer(5, 300, 1.9, "sand"), Layer(3, 140, 1.7, "clay"), Layer(15, 400, 2.0, "sand")],
    "Darendeli by layer": [Layer(6, 190, 1.8), Layer(12, 280, 1.9, plasticity_index=30, ocr=2)],
}


def cpu_time(work, *arguments):
    start = time.process_time()
    result = work(*arguments)
    return time.process_time() - start, result


def speed():
    random, analysis = np.random.default_rng(0), Analysis()
    motion = Motion("", 0.02, synthetic_record(samples=2000, time_step=0.02)).scaled(0.3)
    cases = [Case(varied(SITE, 350, 0.2, random), motion) for _ in range(200)]
    heard = []
    progress = Progress(lambda _: heard.append(time.process_time()), lambda: heard.append(time.process_time()))
    seconds, responses = cpu_time(nonlinear.solve, cases, analysis, progress)
    own = seconds / len(cases)
    print("| 200 columns of 45 m, 40 s at 0.3 g | CPU s a column | Times smzgeo's | Greatest difference in PGA |")
    print(f"|---|---|---|---|\n| smzgeo | {own:.3f} | 1 | |")
    for name, explicit in (("Newmark and Newton", False), ("central differences", True)):
        times, differences = [], []
        for case, ours in zip(cases[:3], responses):
            step = Mesh(case, analysis).longest_step
            seconds, (surface, _, _) = cpu_time(opensees_peer.run, case, analysis, SUBLAYER_TIME, step, explicit)
            times.append(seconds)
            differences.append(abs(ours.pga / surface.pga - 1))
        theirs = np.mean(times)
        print(f"| OpenSeesPy, our mesh and step, {name} | {theirs:.2f} | {theirs / own:.0f} | {max(differences):.1%} |")
    print(f"\nOpenSeesPy ran the first three. Longest wait for a chance to cancel: {np.diff(heard).max():.2f} s.")


def agreement():
    print("\n| Against OpenSeesPy, half the sublayer, 0.5 ms | Strain | PGA | Sa, 0.1-4 s | Strain by depth |")
    print("|---|---|---|---|---|")
    for seed, (name, layers) in enumerate(OTHERS.items(), start=1):
        case = Case(Column(layers, ROCK), Motion("", 0.01, synthetic_record(seed, 1000)).scaled(0.35), 3.0)
        (ours,) = nonlinear.solve([case], Analysis())
        surface, depth, strain = opensees_peer.run(case, Analysis(), quiet_time=2.0)
        spectrum = np.abs(spectrum_of(ours.surface, PERIODS) / spectrum_of(surface, PERIODS) - 1).max()
        profile = np.abs(ours.strain / np.interp(ours.depth, depth, strain) - 1).max()
        print(
            f"| {name} | {ours.max_strain:.2%} | {ours.pga / surface.pga - 1:+.1%} | {spectrum:.1%} | {profile:.1%} |"
        )


def stability():
    logs = {}
    for row in rows_of(SHARED / "sf-bay" / "layers.csv"):
        vs = float(row["vs_mps"])
        logs.setdefault(row["site_id"], []).append(Layer(float(row["thickness_m"]), vs, float(density_from_vs(vs))))
    motion = Motion("", 0.01, synthetic_record(samples=600)).scaled(0.3)
    cases = [Case(response_column(log), motion) for log in logs.values()]
    usual, halved = (nonlinear.solve(cases, Analysis(), step_fraction=fraction) for fraction in (1, 0.5))
    change = np.array([abs(one.pga / other.pga - 1) for one, other in zip(usual, halved)])
    print(
        f"\n{len(cases)} San Francisco logs at 0.3 g: surface PGA from {min(each.pga for each in usual):.3f} to "
        f"{max(each.pga for each in usual):.3f} g. Halving the step changes it by {np.median(change):.2%} in the "
        f"median and {change.max():.1%} at most."
    )


def run(folder=None):
    speed()
    agreement()
    if SHARED.is_dir():
        stability()
