"""Our xlsx reader and writer beside openpyxl's. Usage: python benchmarks/workbooks.py"""

import multiprocessing
import random
import resource
import tempfile
import time
import zipfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import openpyxl
import xlsxwriter

from smzgeo import InputError
from smzgeo.feedback import Feedback
from smzgeo.formats.tables.encoding import no_vocabulary
from smzgeo.formats.tables.files import read_sheets
from smzgeo.formats.tables.writers import write_xlsx

ROWS = 50_000


def table():
    rng = random.Random(0)
    body = [[f"BH-{n // 5}", *(round(rng.uniform(1, 900), 2) for _ in range(5))] for n in range(ROWS)]
    return [["id", "x", "y", "thickness", "vs", "density"], *body]


def read_ours(path):
    return [row.cells for row in read_sheets(path, None, Feedback(), no_vocabulary)[0].rows]


def read_whole(path):
    return list(openpyxl.load_workbook(path, data_only=True, rich_text=True).active.values)


def read_streaming(path):
    return list(openpyxl.load_workbook(path, data_only=True, read_only=True).active.values)


def write_ours(path):
    write_xlsx(path, {"a": table()})


def write_streaming(path):
    book = openpyxl.Workbook(write_only=True)
    page = book.create_sheet("a")
    for row in table():
        page.append(row)
    book.save(path)


def _cost(work, path):
    memory, start = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss, time.process_time()
    work(path)
    return time.process_time() - start, (resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - memory) / 1024


def cost(work, path):
    """CPU seconds and megabytes more at the peak, in a process of its own."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("forkserver")) as process:
        return process.submit(_cost, work, path).result()


def save(path, rows, merged=None):
    with xlsxwriter.Workbook(path) as book:
        page = book.add_worksheet()
        for number, row in enumerate(rows):
            page.write_row(number, 0, row)
        if merged:
            page.merge_range(0, 8, 0, 9, "note")
    if merged:  # XlsxWriter would write each of its cells
        return repacked(path, edit=lambda data: data.replace(b'ref="I1:J1"', f'ref="{merged}"'.encode()))
    return path


def repacked(path, rename=str, edit=bytes):
    with zipfile.ZipFile(path) as old, zipfile.ZipFile(path.with_name(f"odd-{path.name}"), "w") as new:
        for name in old.namelist():
            new.writestr(rename(name), edit(old.read(name)))
    return path.with_name(f"odd-{path.name}")


def verdict(read, path, rows):
    try:
        return "read" if [list(row) for row in read(path)] == rows else "misread"
    except (InputError, KeyError, OSError, IndexError):
        return "refused"


def run(folder=None):
    with tempfile.TemporaryDirectory(dir=folder) as scratch:
        large, small = save(Path(scratch, "large.xlsx"), table()), table()[:3]
        merged = save(Path(scratch, "merged.xlsx"), small, "I1:R50000")
        print(f"| xlsx, {ROWS:,} rows of 6 cells | CPU, s | Memory, MB |\n|---|---|---|")
        for name, work, path in [
            ("Read: ours", read_ours, large),
            ("Read: openpyxl", read_whole, large),
            ("Read: openpyxl, read-only (blind to hidden rows, hidden columns and merges)", read_streaming, large),
            ("Write: ours", write_ours, Path(scratch, "ours.xlsx")),
            ("Write: openpyxl, write-only", write_streaming, Path(scratch, "theirs.xlsx")),
            ("Three rows and a merge of 500,000 empty cells: ours", read_ours, merged),
            ("The same: openpyxl", read_whole, merged),
        ]:
            print("| {} | {:.2f} | {:.0f} |".format(name, *cost(work, path)), flush=True)
        print("\n| A valid workbook with | Ours | openpyxl |\n|---|---|---|")
        for name, rename in [
            ("a part's name in another case", lambda part: part.replace("sharedS", "SharedS")),
            ("backslashes in its ZIP", lambda part: part.replace("/", "\\")),
        ]:
            path = repacked(save(Path(scratch, "small.xlsx"), small), rename)
            print(f"| {name} | {verdict(read_ours, path, small)} | {verdict(read_whole, path, small)} |")


if __name__ == "__main__":
    run()
