"""A borehole as the tables give it, with nothing assumed yet, and what is found wrong with it."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from ..formats.tables.sheet import Cell, Problem
from ..language import Text


class Material(NamedTuple):
    """A soil's properties as given; None where they were not."""

    vs: float | None = None  # m/s
    density: float | None = None  # t/m³
    deformation_modulus: float | None = None  # MPa
    ucs: float | None = None  # MPa
    damping: float | None = None
    plasticity_index: float | None = None  # %
    ocr: float | None = None
    vp: float | None = None  # m/s
    spt_n: float | None = None
    qc: float | None = None  # MPa, corrected for pore pressure where that is given
    fs: float | None = None  # kPa
    curves: str | None = None
    code: str | None = None
    name: str | None = None
    vs_source: str | None = None  # the test that its Vs was inferred from
    undrained_strength: float | None = None  # kPa
    cohesion: float | None = None  # kPa
    friction_angle: float | None = None  # degrees

    @property
    def has_stiffness(self) -> bool:
        return self.vs is not None or self.deformation_modulus is not None or self.ucs is not None

    @property
    def test(self) -> str | None:
        """The penetration test that can give its Vs. The cone's correlation is the closer one."""
        if self.qc is not None and self.fs is not None:
            return "CPT"
        return None if self.spt_n is None else "SPT"

    @property
    def properties(self) -> Material:
        """Without what only names it, and its strength, which alone makes no layer."""
        return self._replace(code=None, name=None, undrained_strength=None, cohesion=None, friction_angle=None)

    @property
    def has_properties(self) -> bool:
        return any(value is not None for value in self.properties)

    def completed(self, other: Material) -> Material:
        if self.friction_angle:  # which an undrained strength would outrank
            other = other._replace(undrained_strength=None)
        return Material._make(theirs if own is None else own for own, theirs in zip(self, other))


class Stratum(NamedTuple):
    thickness: float
    material: Material
    row: int


class Sounding(NamedTuple):
    """The sound readings of one penetration test, from the top down."""

    test: str  # SPT or CPT
    where: str
    depths: list[float]
    materials: list[Material]
    rows: list[int]


@dataclass(eq=False)
class Record:
    id: str
    where: str
    row: int
    log_where: str = ""
    strata: list[Stratum] = field(default_factory=list)
    soundings: list[Sounding] = field(default_factory=list)
    values: dict[str, float] = field(default_factory=dict)  # x, y, lon, lat and the single values
    flags: list[str] = field(default_factory=list)
    extras: dict[str, Cell] = field(default_factory=dict)
    row_count: int = 0
    faulty: bool = False

    def flag(self, flag: str) -> None:
        if flag not in self.flags:
            self.flags.append(flag)


class Block(NamedTuple):
    """One borehole's rows in one table, by their index in it."""

    record: Record
    rows: list[int]


@dataclass
class Findings:
    problems: list[Problem] = field(default_factory=list)  # a borehole that has one is not used
    doubts: list[Problem] = field(default_factory=list)  # a borehole that has one is used, flagged and named

    def report(self, record: Record, cause: Text, where: str | None = None, row: int | None = None) -> None:
        record.faulty = True
        self.problems.append(Problem(where or record.where, row or record.row, record.id, cause))

    def doubt(self, record: Record, cause: Text, row: int) -> None:
        record.flag("doubtful_log")
        self.doubts.append(Problem(record.log_where or record.where, row, record.id, cause))
