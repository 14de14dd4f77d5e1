"""hvsrpy, set up as `hv` is by default. As a script, it prints f0 for each file named."""

import sys

import numpy as np


def analysed(hvsrpy, path):
    preparing = hvsrpy.HvsrPreProcessingSettings(window_length_in_seconds=60, detrend="linear")
    processing = hvsrpy.HvsrTraditionalProcessingSettings(
        window_type_and_width=("tukey", 0.1),
        smoothing={
            "operator": "konno_and_ohmachi",
            "bandwidth": 40,
            "center_frequencies_in_hz": np.geomspace(0.2, 20, 256),
        },
        method_to_combine_horizontals="geometric_mean",
    )
    result = hvsrpy.process(hvsrpy.preprocess(hvsrpy.read([[str(path)]]), preparing), processing)
    hvsrpy.frequency_domain_window_rejection(result, n=2)
    return result


if __name__ == "__main__":
    import hvsrpy

    for name in sys.argv[1:]:
        print(analysed(hvsrpy, name).mean_curve_peak()[0])
