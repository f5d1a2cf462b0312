"""The price of each grade at which another candidate would win, with every design held fixed.

The objective is linear in each price. The other grades' prices and the shop's rates stay put.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from pipeline.girder.details import sized_details
from pipeline.girder.outcome import Candidate
from pipeline.girder.quantities import items_of
from pipeline.girder.sizes import Pieces, girder_of
from pipeline.girder.study import Design, Study
from pipeline.girder.takeoff import Takeoff


@dataclass(frozen=True)
class Switch:
    price: float  # per tonne
    candidate: int  # which wins beyond it: an index into those given


@dataclass(frozen=True)
class BreakEven:
    grade: str
    price: float
    below: Switch | None  # None: the winner stays however cheap the grade becomes
    above: Switch | None


def break_even(study: Study, candidates: Sequence[Candidate]) -> list[BreakEven]:
    """For each grade that a feasible, verified candidate uses. Empty unless prices count."""
    rivals = [
        i for i, candidate in enumerate(candidates) if candidate.feasible and candidate.verified
    ]
    if not rivals or not (
        study.objective.get("material-cost") or study.objective.get("total-cost")
    ):
        return []
    slopes = {i: _slopes(study, candidates[i].design) for i in rivals}
    winner = min(rivals, key=lambda i: candidates[i].objective)
    found = []
    for name, grade in study.grades.items():
        if grade.price is None or not any(slope[name] for slope in slopes.values()):
            continue
        rises: list[tuple[float, float, int]] = []
        falls: list[tuple[float, float, int]] = []
        for i in rivals:
            lead = candidates[i].objective - candidates[winner].objective
            gain = slopes[winner][name] - slopes[i][name]  # by the rival, as the price rises
            if abs(gain) > 1e-9 * slopes[winner][name]:
                crossing = (lead / abs(gain), -abs(gain), i)  # in a tie, the steeper stays ahead
                (rises if gain > 0 else falls).append(crossing)
        below = above = None
        if falls and min(falls)[0] < grade.price:
            below = Switch(grade.price - min(falls)[0], min(falls)[2])
        if rises:
            above = Switch(grade.price + min(rises)[0], min(rises)[2])
        found.append(BreakEven(name, grade.price, below, above))
    return found


def _slopes(study: Study, design: Design) -> defaultdict[str, float]:
    """By grade: how the objective grows with the price."""
    girder = girder_of(study, design)
    no_studs = sized_details(study, girder, None)
    material, total = (study.objective.get(name, 0.0) for name in ("material-cost", "total-cost"))
    slopes: defaultdict[str, float] = defaultdict(float)
    for item in items_of(Takeoff(Pieces(study, design.blocks), girder, no_studs).steel()):
        price = study.grades[item.grade].price
        assert item.amount is not None and price
        share = total + material * (item.name in ("flanges", "webs"))
        slopes[item.grade] += share * item.amount / price
    return slopes
