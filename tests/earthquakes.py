"""A solver against what soil sites recorded. The benchmarks use it too."""

import csv
from collections import defaultdict

import numpy as np
from helpers import SHARED

import smzgeo
from smzgeo.response.motion import Motion
from smzgeo.response.oscillator import PERIODS, spectrum_of

FOLDER = SHARED / "earthquakes"
BANDS = ((0.05, 0.2), (0.2, 0.5), (0.5, 1), (1, 3))


def rows(path):
    with open(path, encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def record(name):
    time, acceleration = np.loadtxt(FOLDER / name).T
    return Motion(name, time[1] - time[0], acceleration)


def measures(pga, spectrum):
    """ln of the PGA, and of the mean spectrum in each band."""
    return np.log([pga, *(spectrum[(low <= PERIODS) & (high >= PERIODS)].mean() for low, high in BANDS)])


def misfits(folder, **options):
    """ln(recorded / computed) by site, as (pair of records, measure)."""
    header, *layers = (FOLDER / "logs.csv").read_text().splitlines()
    by_site = defaultdict(list)
    for pair in rows(FOLDER / "pairs.csv"):
        log = folder / "log.csv"
        log.write_text("\n".join([header, *(line for line in layers if line.startswith(pair["site"] + ","))]))
        rock, surface = record(pair["rock_record"]), record(pair["surface_record"])
        result = smzgeo.site_response(
            log,
            motion=FOLDER / rock.name,
            scale_pga=rock.pga * float(pair["scale"]),
            out=folder / "out",
            plots=0,
            overwrite=True,
            quiet=True,
            **options,
        )
        spectrum = np.array([float(row["sa_surface"]) for row in rows(result.files["spectra.csv"])])
        computed = measures(result.table["pga_surface"][0], spectrum)
        by_site[pair["site"]].append(measures(surface.pga, spectrum_of(surface)) - computed)
    return {site: np.array(each) for site, each in by_site.items()}


def bias_and_rms(by_site):
    """Sites weigh equally."""
    return np.mean([each.mean() for each in by_site.values()]), np.sqrt(
        np.mean([np.mean(each**2) for each in by_site.values()])
    )
