"""A real town from all its evidence: the finished maps, read at each fold's held-out sites; and the job's cost."""

import tempfile
from pathlib import Path

import numpy as np
from helpers import SHARED, column, rows_of, sample, write_rows
from measure import rmse, whole_command

import smzgeo
from smzgeo.interpolate.validation import Z90

DATA = SHARED / "christchurch"
EXTENT = (1_557_050, 5_169_050, 1_583_050, 5_199_050)
GEOLOGY, SOUNDINGS = {"covariate_classes": DATA / "geology.tif"}, {"indirect": DATA / "cpt-vs30.csv"}
CASES = {
    "Measured sites alone": ({}, "0.33"),
    "With geology": (GEOLOGY, "0.28"),
    "With the CPT points": (SOUNDINGS, ""),
    "With geology and all 7,296 CPT points": ({**GEOLOGY, **SOUNDINGS}, "0.26"),
}


def _mapped(sites, folder, **evidence):
    """Vs30 is given as rigidity, so that its standard deviation is mapped too."""
    rows = [[row[name] for name in ("id", "easting", "northing", "vs30")] for row in sites]
    table = write_rows(folder / "sites.csv", [["id", "easting", "northing", "rigidity"], *rows])
    options = {"crs": 2193, "osr": 8, "extent": EXTENT, "resolution": 100, "maps": "rigidity,rigidity_lg_std"}
    return smzgeo.microzonate(
        table, out=folder / "out", overwrite=True, no_report=True, quiet=True, **options, **evidence
    )


def held_out(folder, evidence):
    """RMSE of ln Vs30, the share inside the 90 % interval, and the RMSE that the run claims for itself."""
    sites = rows_of(DATA / "measured.csv")
    xy, folds = np.column_stack([column(sites, "easting"), column(sites, "northing")]), column(sites, "fold")
    vs30, lg_std = np.zeros((2, len(sites)))
    for fold in np.unique(folds):
        held = folds == fold
        files = _mapped([row for row, out in zip(sites, held) if not out], folder, **evidence).files
        vs30[held], lg_std[held] = (sample(files[f"{name}.tif"], xy[held]) for name in ("rigidity", "rigidity_lg_std"))
    error = np.log(vs30 / column(sites, "vs30"))
    claimed = _mapped(sites, folder, **evidence).record["validation"]["rigidity"]["rmse"] * np.log(10)
    return rmse(error), np.mean(np.abs(error) <= Z90 * np.log(10) * lg_std), claimed


def accuracy(folder):
    print("| Evidence | RMSE of ln Vs30 | Target | Inside 90 % | The run's own score |\n|---|---|---|---|---|")
    for name, (evidence, target) in CASES.items():
        error, inside, claimed = held_out(folder, evidence)
        print(f"| {name} | {error:.3f} | {target} | {inside:.0%} | {claimed:.3f} |", flush=True)


def cost(folder):
    job = ("map", DATA / "measured.csv", "--crs", 2193, "--osr", 8, "--resolution", 50, "--quiet", "--overwrite")
    evidence = ("--covariate-classes", DATA / "geology.gpkg", "--indirect", DATA / "cpt-vs30.csv")
    print("\n| At 50 m | Measured sites alone | With all the evidence | Ratio (target 3) |\n|---|---|---|---|")
    for name, more in {"Every file": (), "No report": ("--no-report",)}.items():
        (plain, _), (whole, megabytes) = (
            whole_command(*job, *more, *given, "--out", folder / "timed") for given in ((), evidence)
        )
        print(f"| {name} | {plain:.1f} s | {whole:.1f} s, {megabytes:.0f} MB | {whole / plain:.1f} |")


def run():
    if not DATA.is_dir():
        return print("The reference data in ../shared is absent.")
    with tempfile.TemporaryDirectory() as folder:
        accuracy(Path(folder))
        cost(Path(folder))
