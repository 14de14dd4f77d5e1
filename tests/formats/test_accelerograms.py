import numpy as np
import pytest
from helpers import SHARED, needs_shared, synthetic_record

from smzgeo import InputError
from smzgeo.formats.accelerograms import read_accelerogram

pytestmark = pytest.mark.oldest

RECORD = synthetic_record(samples=203)
SIX = np.column_stack([np.roll(RECORD, 31 * component) for component in range(6)])


def in_rows(width, form):
    return "\n".join("".join(form % value for value in RECORD[at : at + width]) for at in range(0, 203, width))


def timed(form, factor=1.0):
    return "\n".join(form % (0.01 * index, value * factor) for index, value in enumerate(RECORD))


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
        (in_rows(1, "%.6f"), "--time-step"),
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
    ],
    ids=lambda value: value[:15],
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
            assert np.isfinite(read_accelerogram(tmp_path / "record", time_step=0.01).acceleration).all()
        except InputError:
            refused += 1
    assert refused > 300
