"""From the effects of the loads to the stresses that the clauses limit."""

from dataclasses import dataclass, replace
from functools import cached_property

from checks.arrays import Array
from checks.girder import Effects, Girder
from checks.jshb.actions import Action, State, combine
from checks.jshb.basis import Basis, Combination
from checks.jshb.figures import Figure, figure, greatest
from checks.jshb.grades import with_design_yields
from checks.jshb.restraint import Restraint
from checks.jshb.slab import Slab
from checks.jshb.stages import dead_effects, erection_range
from checks.sections import ISection
from checks.stations import stations


@dataclass(frozen=True, eq=False)
class Edge:
    """The greatest stress of each sign at one height. A negative one does not occur."""

    compression: Figure
    tension: Figure

    @cached_property
    def either(self) -> Figure:
        return greatest(self.compression, self.tension)


@dataclass(frozen=True, eq=False)
class Bending:
    """By "top" and "bottom"."""

    flange: dict[str, Edge]
    web: dict[str, Edge]


def bending(
    section: ISection, sagging: State, hogging: State, combinations: tuple[Combination, ...]
) -> Bending:
    def top(height: Array) -> Edge:
        compression = sagging.stress(height, -1, combinations, top=True)
        return Edge(compression, hogging.stress(height, 1, combinations))

    def bottom(height: Array | float) -> Edge:
        compression = hogging.stress(height, -1, combinations)
        return Edge(compression, sagging.stress(height, 1, combinations))

    return Bending(
        {"top": top(section.depth), "bottom": bottom(0.0)},
        {"top": top(section.web_top), "bottom": bottom(section.bottom_thickness)},
    )


def with_code_yields(girder: Girder, basis: Basis) -> Girder:
    return replace(girder, pieces=with_design_yields(girder.pieces, basis.greatest_yield))


class Analysis:
    """A girder, or a batch, under one edition.

    Without `staged` there are no forms, creep, shrinkage or difference in temperature.
    """

    def __init__(self, basis: Basis, girder: Girder, effects: Effects, staged: bool = True) -> None:
        self.basis, self.effects, self.staged = basis, effects, staged
        self.girder = with_code_yields(girder, basis)
        self.bridge, self.layout, self.section = girder.bridge, girder.layout, self.girder.section
        self.stations = stations(self.layout)
        self.composite = self.bridge.deck.composite
        self.continuous = len(self.bridge.spans) > 1
        self.combinations = basis.composite if self.composite else (basis.non_composite,)
        self.longitudinal = girder.longitudinal_stiffeners.take(self.layout.piece, axis=-1)

    def dead(self, quantity: str) -> dict[str, Array]:
        return dead_effects(self.bridge, self.effects, quantity, self.staged)

    @cached_property
    def slab(self) -> Slab:
        return Slab(self.bridge, self.layout, self.section)

    @cached_property
    def restraint(self) -> Restraint:
        return Restraint(self.slab, self.dead("moment")["after"])

    def permanent(self, quantity: str) -> dict[str, Array]:
        """A shear or a reaction by action, without the traffic."""
        restrained = self.restraint.secondary(quantity) if self.composite and self.staged else {}
        return self.dead(quantity) | restrained

    def force(
        self, symbol: str, quantity: str, combinations: tuple[Combination, ...], after: bool = False
    ) -> Figure:
        """The greatest shear of either sign. With `after`, that of the composite girder alone."""
        parts = self.permanent(quantity)
        if after:
            del parts["before"]
        cases = ((1, f"{quantity}.ll_max"), (-1, f"{quantity}.ll_min"))
        return greatest(
            *(
                combine(symbol, parts | {"live": self.effects[case]}, sign, combinations, case)
                for sign, case in cases
            )
        )

    def _state(self, later: Action, case: str, restraint: dict[str, Action]) -> State:
        dead = self.dead("moment")
        loads = {
            "before": Action(self.section.steel, dead["before"]),
            "after": replace(later, moment=dead["after"]),
            "live": replace(later, moment=self.effects[case]),
        }
        return State(loads | restraint, case)

    @cached_property
    def sagging(self) -> State:
        if not self.composite:
            return self._state(Action(self.section.steel, 0.0), "moment.ll_max", {})
        section = self.slab.cracked_beside_piers(self.slab.uncracked)
        return self._state(Action(section, 0.0), "moment.ll_max", self.restraint.sagging())

    @cached_property
    def hogging(self) -> State:
        """A slab in tension counts for its bars alone, however far from a pier."""
        if not self.composite:
            return self._state(Action(self.section.steel, 0.0), "moment.ll_min", {})
        return self._state(Action(self.slab.cracked, 0.0), "moment.ll_min", self.restraint.cracked)

    @cached_property
    def whole_slab(self) -> State:
        later = Action(self.slab.uncracked, 0.0, self.bridge.deck.modular_ratio)
        return self._state(later, "moment.ll_max", self.restraint.whole)

    @cached_property
    def cracked_by_restraint(self) -> State:
        later = Action(self.slab.cracked, 0.0)
        return self._state(later, "moment.ll_max", self.restraint.after_cracking())

    @cached_property
    def service(self) -> Bending:
        return bending(self.section, self.sagging, self.hogging, self.combinations)

    @cached_property
    def service_shear(self) -> Figure:
        return self._web_shear(self.force("V", "shear", self.combinations))

    @cached_property
    def erection(self) -> Bending:
        least, most = (
            State({"erection": Action(self.section.steel, moment)})
            for moment in erection_range(self.bridge, self.effects, "moment")
        )
        return bending(self.section, most, least, (self.basis.erection,))

    @cached_property
    def erection_shear(self) -> Figure:
        shears = zip((-1, 1), erection_range(self.bridge, self.effects, "shear"), strict=True)
        each = (combine("V", {"erection": v}, sign, (self.basis.erection,)) for sign, v in shears)
        return self._web_shear(greatest(*each))

    def _web_shear(self, shear: Figure) -> Figure:
        area = self.section.web_area
        return figure(shear.value / area, "V / A_w", V=shear, A_w=area)
