"""A truss as the searches see it: groups' areas in, and forces, needs and their slopes out."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from checks.arrays import Array, Index
from checks.truss.bars import Bars
from fem.truss import LoadedTruss, Truss
from pipeline.truss.records import Choice, Study

_NO_FORCE = 1e-9  # of the largest in the truss
_FEWEST_ANALYSES = 100
_BLOCK = 1 << 20  # numbers in one array of slopes


class Structure:
    """Each group may take any of its `options`: at first every grade, and later the one chosen."""

    def __init__(self, study: Study, options: Sequence[Sequence[Choice]]) -> None:
        self.study, self.options = study, options
        self.truss = Truss(study.points, study.ends, study.fixed)
        self.loaded = LoadedTruss(self.truss, study.modulus, study.loads, study.unit_weight)
        self._order = np.argsort(study.group_of, kind="stable")
        self._starts = np.searchsorted(study.group_of[self._order], np.arange(len(options)))
        # A row for each option. A group with fewer repeats its last, which then never wins.
        slots = range(max(map(len, options)))
        rows = [[choices[min(slot, len(choices) - 1)] for choices in options] for slot in slots]
        profiles = [row[group].profile for row in rows for group in study.group_of]
        self.bars = Bars(profiles, np.tile(self.truss.lengths, len(rows)))
        prices = np.array([[choice.price for choice in row] for row in rows])
        self.rates: Array = prices * self.summed(self.truss.lengths)
        freedoms = {freedom: row for row, freedom in enumerate(self.truss.free.tolist())}
        self.limited = np.array([freedoms[2 * at.node + at.axis] for at in study.limits], int)
        self.limits = np.array([at.limit for at in study.limits])
        self._struts = self.bars.strut_area

    def analyses_in(self, seconds: float) -> float:
        """How many take about that long. It follows from sizes alone, so that runs repeat."""
        factoring = 7.0 if self.truss.band is None else 0.6
        microseconds = 80 + len(self.study.members) * (factoring + 0.07 * len(self.study.cases))
        return max(1e6 * seconds / microseconds, _FEWEST_ANALYSES)

    def summed(self, values: Array) -> Array:
        """By group, from a first axis over the members."""
        return np.add.reduceat(values[self._order], self._starts)

    def largest(self, values: Array) -> Array:
        """(options, groups), from a value for each of `bars`."""
        by_member = values.reshape(len(self.rates), -1)[:, self._order]
        return np.maximum.reduceat(by_member, self._starts, axis=1)

    def leaders(self, values: Array) -> Index:
        """The member of each group whose value is largest."""
        return np.lexsort((-values, self.study.group_of))[self._starts]

    def start(self) -> Array:
        return np.asarray(self.largest(self.bars.strut_area + self.bars.tie_area)[0])

    def respond(self, areas: Array) -> "Response":
        return Response(self, areas)

    def struts(self, compression: Array) -> Array:
        """Each answer is the guess for the next."""
        self._struts = self.bars.area_to_carry(compression, self._struts)
        return self._struts

    def frozen(self, picks: Index) -> "Structure":
        if len(self.rates) == 1:
            return self
        pairs = zip(self.options, picks.tolist(), strict=True)
        return Structure(self.study, [[choices[pick]] for choices, pick in pairs])


class Response:
    """One analysis. Slopes are those of a structure whose grades are frozen."""

    def __init__(self, structure: Structure, areas: Array) -> None:
        self.structure, self.areas = structure, areas
        self.analysis = structure.loaded.analyse(areas[structure.study.group_of])
        by_case = np.ascontiguousarray(self.analysis.forces.T)
        extremes = np.array([by_case.max(axis=0), -by_case.min(axis=0)])
        extremes[extremes <= _NO_FORCE * extremes.max()] = 0
        self.tension, self.compression = np.tile(extremes, len(structure.rates))

    @cached_property
    def needs(self) -> Array:
        """(3, bars): the areas that the lower bound, tension and compression each ask for."""
        bars = self.structure.bars
        struts = np.where(self.compression > 0, self.structure.struts(self.compression), 0)
        bound = bars.lower_bound(self.compression)
        return np.array([bound, self.tension / bars.steel.tension, struts])

    @cached_property
    def _required(self) -> Array:
        return self.structure.largest(self.needs.max(axis=0))

    @cached_property
    def picks(self) -> Index:
        """The cheapest option of each group, and the first on a tie."""
        costs = self._required * self.structure.rates
        return np.asarray((costs <= costs.min(axis=0) * (1 + 1e-12)).argmax(axis=0))

    @cached_property
    def required(self) -> Array:
        return self._picked(self._required)

    @cached_property
    def bounds(self) -> Array:
        return self._picked(
            self.structure.largest(self.structure.bars.lower_bound(self.compression))
        )

    @cached_property
    def rates(self) -> Array:
        return self._picked(self.structure.rates)

    @property
    def shortfall(self) -> float:
        """The most that any group requires, over what it has."""
        return float((self.required / self.areas).max())

    def _picked(self, values: Array) -> Array:
        if len(values) == 1:
            return np.asarray(values[0])
        return np.asarray(values[self.picks, np.arange(len(self.areas))])

    def coupling(self, groups: Index) -> Array:
        """(those groups, all groups): how the area that stress requires changes with each area."""
        bars, forces = self.structure.bars, self.analysis.forces
        required = self.needs.max(axis=0)
        members = self.structure.leaders(required)[groups]
        pulled = self.needs[1] >= self.needs[2]
        slopes = np.where(pulled, bars.steel.tension, -bars.capacity_slope(required))
        cases = np.where(pulled, forces.argmax(axis=1), forces.argmin(axis=1))
        blocks = []
        for some in np.array_split(members, 1 + len(members) * len(forces) // _BLOCK):
            weights = np.zeros((len(forces), len(some)))
            weights[some, np.arange(len(some))] = 1 / slopes[some]
            still = np.zeros((len(self.analysis.displacements), len(some)))
            blocks.append(self.structure.summed(self.analysis.rates(weights, still, cases[some])).T)
        return np.vstack(blocks)

    @cached_property
    def movements(self) -> Array:
        """(limits, cases): each limited displacement over its limit, with its sign."""
        limited = self.analysis.displacements[self.structure.limited]
        return np.asarray(limited / self.structure.limits[:, None])

    @property
    def excess(self) -> float:
        """The worst displacement over its limit."""
        return float(np.abs(self.movements).max(initial=0))

    def excess_slopes(self) -> Array:
        row, case = np.unravel_index(np.abs(self.movements).argmax(), self.movements.shape)
        weights = np.zeros((len(self.analysis.displacements), 1))
        sign = np.sign(self.movements[row, case])
        weights[self.structure.limited[row]] = sign / self.structure.limits[row]
        unforced = np.zeros((len(self.analysis.forces), 1))
        return self.structure.summed(self.analysis.rates(unforced, weights, np.array([case]))[:, 0])
