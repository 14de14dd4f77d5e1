"""Past a limit the refusal is quick and clear. The caps stop a runaway; they are not timings."""

import os
import zipfile

import pytest
from cases import HEADER, rows, workbook
from helpers import KHABAROVSK, cli

from smzgeo import limits

resource = pytest.importorskip("resource")


def refused(*arguments):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30))
        resource.setrlimit(resource.RLIMIT_CPU, (60, 60))

    done = cli(*arguments, preexec_fn=cap, env={**os.environ, "OPENBLAS_NUM_THREADS": "1"})
    assert done.returncode == 2 and "Traceback" not in done.stderr
    return done.stderr


def repacked(folder, suffix, part, write):
    source = workbook(str(folder / f"sound.{suffix}"), {"a": [HEADER, *rows()]})["boreholes"]
    with (
        zipfile.ZipFile(source) as old,
        zipfile.ZipFile(folder / f"w.{suffix}", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as new,
    ):
        for name in old.namelist():
            with new.open(name, "w", force_zip64=True) as file:
                write(file, old.read(name)) if name.endswith(part) else file.write(old.read(name))
    return folder / f"w.{suffix}"


def test_a_small_workbook_that_unpacks_to_gigabytes(tmp_path):
    path = repacked(tmp_path, "xlsx", "sheet1.xml", lambda file, _: file.writelines([b" " * 10**7] * 210))
    assert path.stat().st_size < 10**7 and "unpacks to 2,100," in refused("check", path)


@pytest.mark.parametrize(
    ("suffix", "part", "old", "new", "cause"),
    [
        (
            "ods",
            "content.xml",
            b"<table:table-row>",
            b'<table:table-row table:number-rows-repeated="900000000">',
            "rows",
        ),
        (
            "ods",
            "content.xml",
            b"<table:table-cell ",
            b'<table:table-cell table:number-columns-repeated="900000000" ',
            "columns",
        ),
        ("xlsx", "sheet1.xml", b"<worksheet", b'<!DOCTYPE a [<!ENTITY a "aa">]><worksheet', "entities"),
    ],
)
def test_a_workbook_that_repeats_itself(suffix, part, old, new, cause, tmp_path):
    path = repacked(tmp_path, suffix, part, lambda file, data: file.write(data.replace(old, new, 1)))
    assert cause in refused("check", path)


def test_a_huge_file(tmp_path):
    with open(tmp_path / "w.csv", "wb") as file:
        file.truncate(limits.FILE_BYTES + 1)
    assert "1,000,000,000 bytes" in refused("check", tmp_path / "w.csv")


@pytest.mark.parametrize(
    ("count", "name", "cause"), [(limits.BOREHOLES, "{}", "boreholes"), (limits.LAYERS, "a", "layers")]
)
def test_too_many(count, name, cause, tmp_path):
    (tmp_path / "w.csv").write_text(
        "id,x,y,h,vs\n" + "".join(f"{name.format(n)},1,1,1,200\n" for n in range(count + 1))
    )
    assert f"{count:,} {cause}" in refused("check", tmp_path / "w.csv", "--crs", "local")


def test_a_cell_far_too_small(tmp_path):
    message = refused("map", KHABAROVSK, "--crs", 28423, "--osr", 8, "--resolution", 0.0001, "--out", tmp_path / "out")
    assert "try --resolution 0.5" in message and not (tmp_path / "out").exists()
    assert limits.GRID_CELLS >= 500_000_000 and limits.BOREHOLES >= 100_000
