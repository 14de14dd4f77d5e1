"""What a station's records allow."""

from __future__ import annotations

from ...language import Text

FLAGS: dict[str, Text] = {
    # Its files
    "unreadable": Text("a file of its records cannot be read"),
    "truncated": Text("a file is cut short; what it holds was used"),
    "damaged": Text("a file is damaged; the damaged parts were left out"),
    "files_joined": Text("several files were joined as one station's; if the recorder was moved, list them apart"),
    "order_assumed": Text("its columns have no titles, and were taken as Z, N, E; otherwise give {--components}"),
    "misnamed_channel": Text("a channel's name disagrees with the angles in its header; the angles were used"),
    "times_unmatched": Text("its start and end in the table of stations do not pick out one part of the record"),
    "no_position": Text("it has no position, so it cannot be mapped"),
    # Its samples
    "gaps": Text("the record has gaps"),
    "clock_step": Text("the recorder's clock steps back, and the record was parted there"),
    "overlap": Text("different records of one component cover the same time"),
    "clipped": Text("the record is clipped"),
    "dead_component": Text("a component holds no motion"),
    "missing_component": Text("a component is missing"),
    "unequal_rates": Text("the records have different sampling rates"),
    "too_short": Text("the record is too short for the band"),
    "too_long": Text("the record is too long to be that of one earthquake"),
    "low_rate": Text("the sampling rate is too low for the top of the band"),
    "not_simultaneous": Text("the records were not made at the same time"),
    # H/V
    "machine_tone": Text("narrow spectral lines, such as a machine's tone, were passed over"),
    "no_clear_peak": Text("no clear peak: the H/V curve is flat, so it gives no f0"),
    "unclear_peak": Text("the peak is not clear by SESAME's criteria, so its f0 stays out of the maps"),
    "unreliable_curve": Text("the curve is not reliable by SESAME's criteria, so its f0 stays out of the maps"),
    "other_peaks": Text("the curve has other peaks, listed in peaks.csv; to choose one, give {--band}"),
    "lower_peak": Text("there is a peak at a lower frequency than the highest one, and it may be the fundamental"),
    # Ratios
    "reference": Text("the reference station"),
    "time_unknown": Text("the files state no time, so the records were taken to start together"),
    "one_horizontal": Text("only one horizontal component could be compared"),
    "from_velocity": Text("the record is of velocity or displacement, and was differentiated to acceleration"),
    "motion_assumed": Text(
        "the instrument code L may mean velocity or acceleration; the record was taken to be of the same kind as the "
        "other, or else acceleration. If both are acceleration, give {--motion-unit}"
    ),
    "gain_assumed": Text("a gain is stated for only one of the two records; the other's was taken as 1"),
    "g_assumed": Text("only one of the two accelerograms states its unit; the other was taken to be in g"),
    "units_differ": Text("its records and the reference's are not in the same unit"),
    "implausible_ratio": Text("the ratio is not that of any ground; check the gains and units"),
    "looks_like_noise": Text("the record looks like noise, not an earthquake; for noise give {--source:noise}"),
    "single_event": Text("the increment rests on one earthquake, so its scatter is not known"),
}
