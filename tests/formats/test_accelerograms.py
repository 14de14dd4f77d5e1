import re
import struct

import numpy as np
import pytest
from helpers import SHARED, needs_shared, synthetic_record
from recordings.made import miniseed_bytes, saf_bytes

from smzgeo import InputError
from smzgeo.formats.accelerograms import read_accelerograms, write_at2

pytestmark = pytest.mark.oldest

RECORD = synthetic_record(samples=203)
RECORD -= RECORD.mean()
GALS, TIME = RECORD * 980.665, 0.01 * np.arange(203)
SIX = np.column_stack([np.roll(RECORD, 31 * component) for component in range(6)])


def in_rows(width, form):
    return "\n".join("".join(form % value for value in RECORD[at : at + width]) for at in range(0, 203, width))


def timed(form, factor=1.0):
    return "\n".join(form % (0.01 * index, value * factor) for index, value in enumerate(RECORD))


def read_accelerogram(path, **given):
    (record,) = read_accelerograms(path, **given)
    return record


def fixed(values, width, form):
    return "\n".join("".join(form % v for v in values[at : at + width]) for at in range(0, len(values), width))


def esm(**changed):
    header = {"EVENT_NAME": "SYNTHETIC", "SENSOR_DEPTH_M": 0, "SAMPLING_INTERVAL_S": "0.010000", "NDATA": 203}
    header |= {"STREAM": "HNE", "UNITS": "cm/s^2", "DATA_TYPE": "ACCELERATION", "USER5": "", **changed}
    return "".join(f"{key}: {value}\n" for key, value in header.items()) + fixed(GALS, 1, "%.6f")


def knet(direction="N-S", duration=2):
    header = ["Origin Time       2000/01/01 00:00:00", *["Lat.              35.0"] * 4, "Station Code      XXX001"]
    header += [*["Station Lat.      35.1"] * 4, "Sampling Freq(Hz) 100Hz", f"Duration Time(s)  {duration}"]
    header += [f"Dir.              {direction}", "Scale Factor      3920(gal)/6182761", "Max. Acc. (gal)   98.0"]
    header += ["Last Correction   2000/01/01 00:00:05", "Memo."]
    return "\n".join(header) + "\n" + fixed(np.round(GALS * 6182761 / 3920) - 18205, 8, "%8d ")


def smc(kind="2 CORRECTED ACCELEROGRAM", tilt=90, rate=100.0, width=8, form="%10.3E"):
    integers, reals = [-32768] * 48, [1.7e38] * 50
    integers[12], integers[15], integers[16], reals[1] = tilt, 2, 203, rate
    header = [kind, *"*" * 10, fixed(integers, 8, "%10d"), fixed(reals, 5, "%15.7E"), "|", "| 0.02 s, velocity"]
    return "\n".join([*header, fixed(GALS, width, form)])


def csmip(*directions, remark="(UNITS: CM/SEC/SEC)", form="%10.4f"):
    return "".join(
        f"CORRECTED ACCELEROGRAM   00000-S0000   CHAN  {number}: {direction}   FROM\n    1    2    3\n"
        f"  203 POINTS OF ACCEL DATA EQUALLY SPACED AT  .010 SEC.  {remark}\n{fixed(GALS / number, 8, form)}\n"
        f"  203 POINTS OF VELOC DATA EQUALLY SPACED AT  .010 SEC.\n{fixed(GALS / 7, 8, '%10.3f')}\n/&  END OF DATA\n"
        for number, direction in enumerate(directions, start=1)
    )


def sac(channel="HNE", kind=8):
    reals, integers = [-12345.0] * 70, [-12345] * 40
    reals[0], reals[5] = 0.01, 0.0
    integers[:7], integers[9], integers[15:17], integers[35] = [2000, 1, 0, 0, 0, 0, 6], 203, [1, kind], 1
    words = (b"STA     " + b"-12345  " * 19 + channel.encode().ljust(8)).ljust(192)
    return struct.pack("<70f40i", *reals, *integers) + words + (GALS + 3).astype("<f4").tobytes()


def columns(header, form, *series):
    return header + "\n" + "\n".join(form % row for row in zip(*series))


PEER = "PEER NGA STRONG MOTION DATABASE RECORD\nSynthetic, 1/1/2000, 90\nACCELERATION TIME SERIES IN UNITS OF G\n"
FORMS = {
    "old PEER": (PEER + "203    0.0100    NPTS, DT\n" + in_rows(5, "%15.6E"), {}),
    "new PEER": (PEER + "NPTS=    203, DT=   .0100 SEC,\n" + in_rows(5, "%15.6E"), {}),
    "SHAKE": ('"Synthetic"\n"Total No. of Points :",203,"@ DT =",.01\n' + in_rows(8, "%10.6f"), {}),
    "run together": ("203 0.01\n" + in_rows(8, "%9.6f"), {}),
    "one column": ("\n".join(f"{v * 980.665:.4f}" for v in RECORD), {"unit": "cm/s2", "time_step": 0.01}),
    "count and step on lines of their own": ("203\n0.01\n" + in_rows(1, "%.7f"), {}),
    "a count alone": ("203\n" + in_rows(1, "%.7f"), {"time_step": 0.01}),
    "count and step over two columns": ("203 0.01\n" + timed("%.2f\t%.7f"), {}),
    "rows with no count": (in_rows(6, "%11.7f"), {"time_step": 0.01}),
    "quoted decimal commas": (timed('"%.2f","%.7f"').replace(".", ","), {}),
    "millimetres": ("t, с;a, мм/с2\n" + timed("%.2f;%.4f", 9806.65), {}),
    "gravity in the header": ("Acceleration (g), g = 9.81 m/s2\n" + timed("%.2f %.7f"), {}),
    "a peak in another unit": ("PGA = 98.1 cm/s2\n" + timed("%.2f %.7f", 9.80665), {"unit": "m/s2"}),
    "two units, one chosen": ("Recorded in gal\nt, a (m/s2)\n" + timed("%.2f %.7f", 9.80665), {"unit": "m/s2"}),
    "two columns": (timed("%.2f\t%.7f"), {}),
    "CSV": ("time,acceleration (m/s2)\n" + timed("%.2f,%.7f", 9.80665), {}),
    "Russian": ("Время, с;Ускорение, см/с2\n" + timed("%.2f;%.5f", 980.665).replace(".", ","), {}),
    "a step with its leading zero": (PEER + "NPTS=    203, DT=   0.010 SEC\n" + in_rows(5, "%15.6E"), {"time_step": 1}),
    "a step as a power": (PEER + "NPTS=203, DT=1.0E-02\n" + in_rows(5, "%15.6E"), {}),
    "PEER in gals": (PEER.replace("OF G", "OF CM/S/S") + "NPTS=203, DT=.01\n" + fixed(GALS, 5, "%15.6E"), {}),
    "PEER over two columns": (PEER + "NPTS=203, DT=.01\n" + timed("%.2f %.7f"), {}),
    "a step with a comma": ("Шаг по времени: 0,01 с\n" + in_rows(1, "%.7f").replace(".", ","), {}),
    "a step in milliseconds": ("dt = 10 ms\n" + in_rows(1, "%.7f"), {}),
    "no-break spaces": ("t\xa0(s);a\xa0(cm\xa0/\xa0s2)\n" + timed("%.2f;%.4f", 980.665), {}),
    "a rate": ("Sampling rate: 100 Hz\nUnits: gal\n" + fixed(GALS, 1, "%.4f"), {}),
    "feet": ("t (s), a (ft/s2)\n" + timed("%.2f, %.6f", 32.17405), {}),
    "numbered cards": (
        "203 0.01 synthetic (8F9.6)\n"
        + "\n".join(f"{row:72}{n:7d}" for n, row in enumerate(in_rows(8, "%9.6f").split("\n"), start=1)),
        {},
    ),
    "time second": (columns("a (g);t (s)", "%.7f;%.2f", RECORD, TIME), {}),
    "time second, untitled": (columns("", "%.7f %.2f", RECORD, TIME), {}),
    "time in milliseconds": (columns("t, мс;a, g", "%d;%.7f", range(0, 2030, 10), RECORD), {}),
    "numbered samples": (columns("N t a", "%d %.2f %.7f", range(1, 204), TIME, RECORD), {}),
    "numbers for time": (columns("", "%d %.7f", range(1, 204), RECORD), {"time_step": 0.01}),
    "a text column last": ("time,acceleration_g,station\n" + timed("%.2f,%.7f,Old Town"), {}),
    "a text column first": ("dt= 0.01\n" + in_rows(1, "HNE %.7f"), {}),
    "a text column amid decimal commas": (timed("%.2f;С-Ю;%.7f").replace(".", ","), {}),
    "a remark on one row": (timed("%.2f;%.7f;").replace(";\n2.00;", ";peak\n2.00;"), {}),
    "beside velocity": (columns("t (s)\tv: vel (cm/s)\tacc (cm/s2)", "%.2f\t%.3f\t%.4f", TIME, GALS / 9, GALS), {}),
    "a date and a peak velocity above": ("17.01.1995\nPGV = 9.1 cm/s\n" + in_rows(1, "%.7f"), {"time_step": 0.01}),
    "ESM": (esm(), {"time_step": 0.02, "unit": "g"}),
    "K-NET": (knet(), {"unit": "g"}),
    "SMC": (smc(width=5, form="%14.7E"), {}),
    "CSMIP": (csmip(" 90 DEG", "UP"), {}),
    "CSMIP, fields touching": (csmip("360 Deg", remark="in cm/sec2. (8f10.6)", form="%10.6f"), {}),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_record(form, tmp_path):
    text, given = FORMS[form]
    (tmp_path / "record").write_bytes(text.replace("\n", "\r\n").encode("cp1251"))
    record = read_accelerogram(tmp_path / "record", **given)
    assert record.time_step == pytest.approx(0.01) and record.acceleration == pytest.approx(RECORD, abs=1e-6)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (in_rows(1, "%.6f"), "no time step"),
        (timed("%.2f %.5f", 980), "probably cm/s2"),
        (FORMS["old PEER"][0].rpartition("\n")[0], "promises 203"),
        (timed("%.2f %.7f").replace("1.00 ", "1.00 x"), "row 101"),
        (timed("%.2f %.7f").replace("\n1.00 ", "\n1.50 "), "evenly spaced"),
        ("t a\n" + timed("%.2f %.7f").replace("\n0.01 ", "\nn/a "), "row 3"),
        (timed("%.2f %.7f 0.1 0.2"), "several components"),
        (FORMS["new PEER"][0].replace("ACCELERATION", "VELOCITY"), "velocity"),
        ("Время, с;Скорость, см/с\n" + timed("%.2f;%.7f"), "velocity"),
        ("Recorded in gal\nt, a (m/s2)\n" + timed("%.2f %.7f"), "cm/s2 or m/s2"),
        ("dt=0.01\n" + "\n".join(" ".join(f"{v:.6f}" for v in row) for row in SIX), "several components"),
        (timed("%.2f %.7f").replace("0.00 ", "0.0O ", 1), "row 1: “0.0O"),
        ("a\n0.0O12\n" + in_rows(1, "%.7f"), "row 2: “0.0O12"),
        (timed("%.2f;%.7f").replace("\n1.00;", "\n;"), "row 101: the count of numbers is 1"),
        ("NaN\n" + in_rows(1, "%.7f"), "row 1"),
        ("t;a\n0,00;#ЗНАЧ!\n" + timed("%.2f;%.7f").replace(".", ",").partition("\n")[2], "row 2"),
        ("0.001\nlost\n" + in_rows(1, "%.7f"), "row 2: “lost"),
        ("0.001 0.002 0.003x0.004 0.1 0.2\n" + in_rows(6, "%11.7f"), "row 1"),
        ("dt = 0.02\n" + timed("%.2f %.7f"), "0.02 s, but the time runs in steps of 0.01"),
        ("dt=0.01\n" + in_rows(1, "NS %.7f") + "\n" + in_rows(1, "EW %.7f"), "several components"),
        ("Period (s), Sa (g)\n" + timed("%.2f, %.7f"), "spectrum"),
        ("Velocity (cm/s)\ndt = 0.01\n" + in_rows(1, "%.7f"), "velocity"),
        ("Accelerograph 12\nUnits: cm/s\n" + timed("%.2f %.7f"), "velocity"),
        (esm(DATA_TYPE="VELOCITY", UNITS="cm/s"), "velocity"),
        (esm(DATA_TYPE="ACCELERATION RESPONSE SPECTRUM"), "spectrum"),
        (esm(UNITS="counts"), "ESM header is damaged: “UNITS”"),
        (esm(NDATA=300), "promises 300"),
        (knet(duration=60), "promises 6000"),
        (knet().replace("(gal)/", "/"), "Scale Factor"),
        (smc("3 VELOCITY"), "velocity"),
        (smc(rate=1.7e38), "not evenly spaced"),
        (smc()[:-3], "row 55"),
        (csmip("90")[:900], "row 13|promises"),
        ("Corrected acceleration    (Format v01.20 with 13 text lines)\n" + in_rows(8, "%10.6f"), "COSMOS"),
        ("Uncorrected Accelerogram Data\n" + in_rows(8, "%10.6f"), "CSMIP V1"),
        ("PK\x03\x04\0\0\0\0secret", r"^record: is in the ZIP format[ -~]*$"),
        ("\x01\x02\0\0\x03\x04" * 99, r"^record: not an accelerogram: it holds binary data[ -~]*$"),
    ],
    ids=lambda value: re.sub(r"\W", " ", value[:15]),
)
def test_refusals(text, cause, tmp_path):
    (tmp_path / "record").write_text(text, "utf-8")
    with pytest.raises(InputError, match=cause):
        read_accelerogram(tmp_path / "record")


@needs_shared
@pytest.mark.parametrize(
    ("name", "count", "step", "first"),
    [
        ("DIAM.ACC", 2000, 0.02, -0.001694),
        ("GIL067.AT2", 7991, 0.005, -0.26206e-3),
        ("NIS090.AT2", 4096, 0.01, 0.233833e-6),
    ],
)
def test_real_records(name, count, step, first):
    record = read_accelerogram(SHARED / "shake-example" / name)
    assert (len(record.acceleration), record.time_step, record.acceleration[0], record.unit) == (
        count,
        step,
        first,
        "g",
    )


@needs_shared
@pytest.mark.parametrize(
    ("name", "step", "peaks"),
    [
        ("0111a.smc", 0.005, {"": 104.41}),
        ("ce36456p_CE36456.V2", 0.02, {"90": 267.957, "0": 256.231}),
        ("HI.ARS1..HNE.D.20190728.160908.C.ACC.ASC", 0.005, {"": 0.300022}),
    ],
)
def test_archives_give_the_peaks_that_their_headers_state(name, step, peaks):
    records = read_accelerograms(SHARED / "records" / name)
    assert {each.component: abs(each.acceleration).max() * 980.665 for each in records} == pytest.approx(peaks)
    assert {each.time_step for each in records} == {step}


THREE = columns("Time (s), N-S (gal), U-D (gal), E-W (gal)", "%.2f,%.4f,%.4f,%.4f", TIME, GALS, GALS / 2, GALS / 3)


@pytest.mark.parametrize(
    ("text", "kept", "warning"),
    [
        (csmip("90", "UP", "0"), {"90": 1, "0": 3}, "vertical component"),
        (csmip("90", "90"), {"90-ch1": 1, "90-ch2": 2}, None),
        (THREE, {"N": 1, "E": 3}, "vertical component"),
        (esm(STREAM="HNZ"), {}, "vertical motion"),
        (esm(SENSOR_DEPTH_M=100), {"": 1}, "down a borehole"),
        (knet("U-D"), {}, "vertical motion"),
        (knet("6"), {}, "vertical motion"),
        (knet("2"), {"": 1}, "down a borehole"),
        (smc(tilt=0), {}, "vertical motion"),
        (smc(), {"": 1}, None),
        (FORMS["new PEER"][0].replace(", 90", ", UP"), {}, "vertical motion"),
    ],
    ids=lambda value: str(value)[:12],
)
def test_verticals_are_left_out_and_named(text, kept, warning, tmp_path):
    (tmp_path / "record").write_text(text, "utf-8")
    warnings = []
    records = read_accelerograms(tmp_path / "record", warn=warnings.append)
    assert {each.component: 0.1 / abs(each.acceleration).max() for each in records} == pytest.approx(kept, rel=0.01)
    assert [warning in str(each) for each in warnings] == ([True] if warning else [])


def test_a_recorders_file_needs_a_unit_and_loses_its_offset(tmp_path):
    (path := tmp_path / "r.sac").write_bytes(sac())
    with pytest.raises(InputError, match="states no unit"):
        read_accelerograms(path)
    record = read_accelerogram(path, unit="cm/s2")
    assert record.time_step == pytest.approx(0.01) and record.acceleration == pytest.approx(RECORD, abs=1e-6)
    path.write_bytes(sac("HNZ"))
    assert read_accelerograms(path, "cm/s2") == []
    path.write_bytes(sac("HHE", kind=7))
    with pytest.raises(InputError, match="velocity"):
        read_accelerograms(path, "cm/s2")


@pytest.mark.parametrize("ending", ["mseed", "saf"])
def test_a_recorders_three_components_give_two_horizontals(ending, tmp_path):
    gals = {"N": GALS + 3, "Z": 5 * GALS, "E": -2 * GALS}
    path, warnings = tmp_path / f"r.{ending}", []
    path.write_bytes(saf_bytes(gals) if ending == "saf" else miniseed_bytes(gals, prefix="HN"))
    with pytest.raises(InputError, match="states no unit"):
        read_accelerograms(path)
    found = {record.component[-1]: record for record in read_accelerograms(path, "cm/s2", warn=warnings.append)}
    assert set(found) == {"N", "E"} and {record.time_step for record in found.values()} == {0.02}
    assert found["N"].acceleration == pytest.approx(RECORD, abs=1e-6)
    assert found["E"].acceleration == pytest.approx(-2 * RECORD, abs=1e-6)
    assert len(warnings) == 1 and "vertical" in str(warnings[0])


def test_miniseed_of_velocity_with_a_gap_or_in_counts(tmp_path):
    path, warnings = tmp_path / "r.mseed", []
    pieces = [miniseed_bytes({"E": GALS}, after=start, prefix="HN") for start in (0, 60)]
    for data, words in ((miniseed_bytes({"E": GALS}, prefix="HH"), "velocity"), (b"".join(pieces), "has gaps")):
        path.write_bytes(data)
        with pytest.raises(InputError, match=words):
            read_accelerograms(path, "cm/s2")
    path.write_bytes(miniseed_bytes({"E": GALS.astype(np.int32)}, prefix="HN"))
    read_accelerograms(path, "cm/s2", warn=warnings.append)
    assert "counts" in str(warnings[0])


@pytest.mark.parametrize(("count", "step"), [(200, 0.005), (203, 1 / 256)])
def test_what_is_written_as_at2_reads_back_whatever_its_title(count, step, tmp_path):
    write_at2(tmp_path / "r.AT2", RECORD[:count], step, "Скв. 5, velocity in gal,\nDT=3, UP")
    record = read_accelerogram(tmp_path / "r.AT2")
    assert (record.time_step, record.unit) == (step, "g") and record.acceleration == pytest.approx(RECORD[:count])
    assert np.loadtxt(tmp_path / "r.AT2", skiprows=4, max_rows=40, encoding="utf-8").shape == (40, 5)


def test_arbitrary_bytes_end_in_our_own_error(tmp_path):
    rng = np.random.default_rng(0)
    seeds = [text.encode("cp1251") for text, _ in FORMS.values()]
    refused = 0
    for trial in range(600):
        data = bytearray(seeds[trial % len(seeds)] if trial % 5 else rng.bytes(int(rng.integers(0, 400))))
        for _ in range(rng.integers(1, 5)):
            at = int(rng.integers(0, 1 + (min(len(data), 200) if trial % 2 else len(data))))
            data[at : at + int(rng.integers(0, 30))] = [rng.bytes(2), b"1e999", b"\n", b"0", b""][rng.integers(5)]
        (tmp_path / "record").write_bytes(data)
        try:
            for record in read_accelerograms(tmp_path / "record", time_step=0.01):
                assert np.isfinite(record.acceleration).all()
        except InputError:
            refused += 1
    assert refused > 300
