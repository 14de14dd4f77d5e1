"""Each solver against recorded earthquakes, as ln(recorded / computed)."""

import earthquakes
import numpy as np

MODELS = {
    "frequency-dependent (target: bias within 0.3, RMS 0.65)": {},
    "nonlinear (target: RMS 0.87)": {"solver": "nonlinear"},
    "equivalent-linear": {"solver": "equivalent-linear"},
    "nonlinear --masing": {"solver": "nonlinear", "masing": True},
}


def run(folder):
    for name, options in MODELS.items():
        by_site = earthquakes.misfits(folder, **options)
        print("{}: bias {:.2f}, RMS {:.2f}".format(name, *earthquakes.bias_and_rms(by_site)))
        low_by = np.exp(np.mean([each.mean(axis=0) for each in by_site.values()], axis=0))
        print("  low by, in PGA and the four bands:", low_by.round(2))
        print("  PGA by site:", {site: round(float(np.exp(each[:, 0].mean())), 2) for site, each in by_site.items()})
        values = np.concatenate([each.ravel() for each in by_site.values()])
        print(f"  85 % within {np.exp(np.percentile(values, [7.5, 92.5])).round(2)} times the computed value;", end=" ")
        print(f"{np.mean(np.abs(values) <= np.log(2.5)):.0%} within 2.5 times either way", flush=True)
