"""How a map run's progress is shared among its steps: by what each is expected to cost in this run."""

from __future__ import annotations

from ..feedback import Feedback
from ..language import Text
from ..options.maps import AMPLIFICATIONS
from ..sites.borehole_values import SHAKEN_BY
from .evidence.gathered import Evidence
from .grid import Grid
from .planning import Plan
from .quantities import QUANTITIES

_EVALUATED = 0.1  # where the boreholes' own values leave off
_MOST_IN_FIT, _MOST_IN_SUMS = 520, 250  # beyond so many boreholes, neither step grows much


class Schedule:
    """Costs are rough seconds on one core. Only their proportions matter."""

    def __init__(self, evidence: Evidence, plan: Plan, grid: Grid, feedback: Feedback) -> None:
        self.feedback = feedback
        sites, millions = evidence.sites, grid.width * grid.height / 1e6
        count, maps = len(sites.boreholes), {*plan.written, *plan.shown}
        shaken = not maps.isdisjoint(AMPLIFICATIONS)
        surfaces = 1 + sum(QUANTITIES[name].own_fields for name in maps)
        helpers = len(evidence.layers) + len(evidence.indirect.sets)
        fit = 0.02 + (min(count, _MOST_IN_FIT) / 400) ** 2 + count / 20_000
        sums = 0.2 + min(count, _MOST_IN_SUMS) / 250
        self._costs = {
            "shaking": 0.05 * count if shaken else 0.0,
            "fitting": surfaces * fit * (1 + helpers) + 0.5 * len(evidence.indirect.sets),
            "computing": 0.05 + millions * (sums * (surfaces + len(evidence.indirect.sets)) + 0.06 * len(maps)),
            "writing": 0.05 + count / 20_000 + (0.02 + 0.1 * millions) * len(plan.written),
            "publishing": 4 + min(millions, 4.5) if plan.shown else 0.0,
        }
        self._start = SHAKEN_BY if sites.amplification else _EVALUATED

    def _span(self, step: str) -> tuple[float, float]:
        per_second = (1 - self._start) / sum(self._costs.values())
        steps = list(self._costs)
        start = self._start + per_second * sum(self._costs[each] for each in steps[: steps.index(step)])
        return start, min(start + per_second * self._costs[step], 1.0)

    def begin_shaking(self, level: int, levels: int) -> None:
        start, end = self._span("shaking")
        width = (end - start) / levels
        self.feedback.stage(Text("Strong motion"), start + level * width, start + (level + 1) * width)

    def begin_fitting(self) -> None:
        self.feedback.stage(Text("Fitting the surfaces"), *self._span("fitting"))

    def begin_computing(self) -> None:
        self.feedback.stage(Text("Computing the maps"), *self._span("computing"))

    def begin_writing(self) -> None:
        self.feedback.stage(Text("Writing the maps"), *self._span("writing"))

    def begin_publishing(self) -> None:
        self.feedback.stage(Text("Zones, project and report"), *self._span("publishing"))
