"""An arch study, solved at its own rise and at those of its sweep."""

from dataclasses import dataclass, replace

from pipeline.arch.buckling import Buckling, buckling_cases
from pipeline.arch.optimize import Sized, sized
from pipeline.arch.study import Study


@dataclass(frozen=True)
class Swept:
    """The fields are keys of result.json."""

    rise: float
    objective: float
    feasible: bool
    converged: bool
    max_utilization: float
    buckling_factor: float | None


@dataclass(frozen=True, eq=False)
class Outcome:
    sized: Sized
    buckling: list[Buckling]
    sweep: tuple[Swept, ...] = ()

    @property
    def buckling_factor(self) -> float | None:
        return self.buckling[0].mode.factor if self.buckling else None


def solve(study: Study) -> Outcome:
    found = sized(study)
    sweep = tuple(_swept(study, rise) for rise in study.rises)
    return Outcome(found, buckling_cases(found.analysis), sweep)


def _swept(study: Study, rise: float) -> Swept:
    outcome = solve(replace(study, points=study.points_at(rise), rises=()))
    found = outcome.sized
    return Swept(
        rise,
        objective=float(found.analysis.volume),
        feasible=found.feasible,
        converged=found.converged,
        max_utilization=found.analysis.max_utilization,
        buckling_factor=outcome.buckling_factor,
    )
