"""HL-93 (3.6.1), placed along and across the deck. It is the same in the 2nd and 10th editions.

Envelopes include the dynamic allowance and multiple presence, and no load factor. Each lane takes
whichever of the loads is worst for it, wherever along the bridge that is.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from math import floor, inf

import numpy as np

from checks.arrays import Array
from checks.bridge import Bridge, PermitVehicle
from checks.loads import Envelope, Influence
from checks.traffic import (
    AdverseArea,
    Harm,
    Roadway,
    Surfaces,
    Track,
    Vehicle,
    Wheels,
    envelopes,
    worst_of,
)

IMPACT = 1.33  # 3.6.2, never on the lane load
FATIGUE_IMPACT = 1.15
TWO_TRUCK_FACTOR = 0.9  # 3.6.1.3.1
DEFLECTION_TRUCK_SHARE = 0.25  # 3.6.1.3.2, beside the lane load

# The net area of a moment's influence line over its gross area, at which two trucks are left out.
_TWO_TRUCK_FADE = 0.25
# The lane load's adverse area is found on this many strips across the roadway.
_STRIPS = 120


@dataclass(frozen=True)
class LiveLoad:
    """The figures of 3.6.1, in one system of units."""

    truck: Vehicle
    tandem: Vehicle
    headway: float  # the least between two trucks
    lane_load: float  # along a lane
    loaded_width: float
    lane_width: float
    two_lane_roadway: float  # the narrowest
    wheel_clearance: float  # to the edge of the lane
    presence: tuple[float, ...] = (1.2, 1.0, 0.85, 0.65)  # by loaded lanes; the last for more

    @property
    def fatigue_truck(self) -> Vehicle:
        assert self.truck.stretch is not None
        spacings = (self.truck.spacings[0], self.truck.stretch[1])
        return Vehicle("fatigue truck", self.truck.axles, spacings, self.truck.gauge)

    @property
    def two_trucks(self) -> Vehicle:
        truck = self.truck
        spacings = (*truck.spacings, self.headway, *truck.spacings)
        stretch = (len(truck.spacings), inf)
        return Vehicle("two design trucks", truck.axles * 2, spacings, truck.gauge, stretch)

    def lanes(self, roadway: float) -> tuple[int, float]:
        """How many design lanes a roadway has, and how wide they are (3.6.1.1.1)."""
        nearly = roadway * (1 + 1e-9)
        count = max(floor(nearly / self.lane_width), 2 if nearly >= self.two_lane_roadway else 1)
        return count, min(self.lane_width, roadway / count)

    def multiple_presence(self, lanes: int) -> float:
        return self.presence[min(lanes, len(self.presence)) - 1]


HL93 = LiveLoad(
    truck=Vehicle("design truck", (35e3, 145e3, 145e3), (4300.0, 4300.0), 1800.0, (1, 9000.0)),
    tandem=Vehicle("design tandem", (110e3, 110e3), (1200.0,), 1800.0),
    headway=15_000.0,
    lane_load=9.3,
    loaded_width=3000.0,
    lane_width=3600.0,
    two_lane_roadway=6000.0,
    wheel_clearance=600.0,
)


def hl93(bridge: Bridge, influence: Influence, load: LiveLoad = HL93) -> Mapping[str, Envelope]:
    """The cases "ll", "fatigue" and "permit", each as "_max" and "_min".

    A reaction has no "fatigue". A deflection has only "ll_max": the deflection load in every lane,
    with the two girders deflecting equally.

    "permit" is there when the bridge has such a vehicle. It has one lane to itself, with the
    dynamic allowance, and HL-93 stands in as many of the others as does most harm (C3.4.1,
    Strength II). Multiple presence counts all the loaded lanes.
    """
    deck = _deck(load, bridge.deck.roadway, tuple(influence.y))
    if influence.quantity == "deflection":
        shared = replace(influence, values=(influence.values + influence.values[..., ::-1]) / 2)
        return envelopes(shared, lambda surfaces: {"ll_max": _deflection(deck, surfaces)})

    def cases(surfaces: Surfaces) -> dict[str, Harm]:
        found = {}
        area = AdverseArea.of(surfaces, deck.strips)
        for sense, adverse in (("max", area), ("min", -area)):
            wheels = deck.wheels(adverse.surfaces)
            two_trucks = _two_truck_factor(bridge, influence, surfaces, sense)
            lane = _design_lane(deck, adverse, wheels, two_trucks)
            found[f"ll_{sense}"] = worst_of([deck.loaded([lane] * n) for n in deck.counts])
            if influence.quantity != "reaction":
                fatigue = wheels.harm(load.fatigue_truck)
                found[f"fatigue_{sense}"] = fatigue.anywhere().times(FATIGUE_IMPACT)
            if permit := bridge.loads.permit:
                found[f"permit_{sense}"] = _permit(deck, adverse.surfaces, permit, lane)
        return found

    return envelopes(influence, cases)


class _Deck:
    """Where lanes and loads may stand across one deck."""

    def __init__(self, load: LiveLoad, width: float, y: Array) -> None:
        self.load, self._y = load, y
        lanes, lane_width = load.lanes(width)
        self.counts = range(1, lanes + 1)
        # An effect peaks across the deck with a wheel on a line of the surface, and the vehicle
        # may then be at either side of its lane.
        play = max(lane_width - load.truck.gauge - 2 * load.wheel_clearance, 0.0) / 2
        marks = np.add.outer(self._wheel_on_line(load.truck.gauge), [-play, play]).ravel()
        self.roadway = Roadway(width, lanes, lane_width, marks)
        self.track = self.vehicle_track(load.truck.gauge)
        # A lane narrower than the lane load still carries all of it.
        self._band = min(load.loaded_width, lane_width)
        self._band_track = self.roadway.track(self._band, self._band, self.roadway.positions)
        even = np.linspace(-width / 2, width / 2, _STRIPS + 1)
        packed = np.add.outer(self._band_track.packed, [-self._band / 2, self._band / 2])
        self.strips = np.append(even, packed)

    def _wheel_on_line(self, gauge: float) -> Array:
        return np.add.outer(self._y, [-gauge / 2, gauge / 2]).ravel()

    def vehicle_track(self, gauge: float) -> Track:
        clear = gauge + 2 * self.load.wheel_clearance
        return self.roadway.track(clear, gauge, self._wheel_on_line(gauge))

    def wheels(self, surfaces: Surfaces) -> Wheels:
        return Wheels(surfaces, self.track, self.load.truck.gauge)

    def with_impact(self, vehicle: Harm) -> Harm:
        return self.track.by_lane(vehicle).times(IMPACT)

    def lane_load(self, area: AdverseArea) -> Harm:
        track, pressure = self._band_track, self.load.lane_load / self._band
        return track.by_lane(area.harm("lane load", track.centres, self._band, pressure))

    def loaded(self, lanes: list[Harm]) -> Harm:
        return self.roadway.side_by_side(lanes).times(self.load.multiple_presence(len(lanes)))


@lru_cache(maxsize=8)
def _deck(load: LiveLoad, roadway: float, y: tuple[float, ...]) -> _Deck:
    return _Deck(load, roadway, np.array(y))


def _design_lane(deck: _Deck, area: AdverseArea, wheels: Wheels, two_trucks: Array) -> Harm:
    """One lane of HL-93 (3.6.1.3.1), in each position."""
    load, lane_load = deck.load, deck.lane_load(area)
    vehicle = worst_of([wheels.harm(load.truck), wheels.harm(load.tandem)])
    single = deck.with_impact(vehicle) + lane_load
    tried = np.flatnonzero(two_trucks)
    if not tried.size:
        return single
    pair = deck.wheels(area.surfaces.take(tried)).harm(load.two_trucks)
    double = deck.with_impact(pair).among(tried, len(two_trucks)) + lane_load
    return worst_of([single, double.times(two_trucks)])


def _two_truck_factor(
    bridge: Bridge, influence: Influence, surfaces: Surfaces, sense: str
) -> Array:
    """0.9 for a pier's reaction, and for hogging where a load on all spans hogs; else 0.

    The points of contraflexure move with the plates, and a search needs effects that do not jump.
    So just outside them, on the safe side, the factor falls gradually to one half, at which two
    trucks cannot govern.
    """
    if influence.quantity == "reaction":
        margin = min(bridge.spans) / 2
        at_pier = (surfaces.at > margin) & (surfaces.at < bridge.length - margin)
        return np.where(at_pier, TWO_TRUCK_FACTOR, 0.0)
    if influence.quantity != "moment" or sense != "min" or len(bridge.spans) == 1:
        return np.zeros_like(surfaces.at)
    line = np.trapezoid(surfaces.values, surfaces.y)
    net, gross = surfaces.tributary @ line, surfaces.tributary @ np.abs(line)
    beyond = np.divide(net, _TWO_TRUCK_FADE * gross, out=np.ones_like(net), where=gross > 0)
    return np.where(beyond < 1, np.interp(beyond, (0, 1), (TWO_TRUCK_FACTOR, 0.5)), 0.0)


def _deflection(deck: _Deck, surfaces: Surfaces) -> Harm:
    """3.6.1.3.2, in all lanes (2.5.2.6.2)."""
    truck = deck.with_impact(deck.wheels(surfaces).harm(deck.load.truck))
    lane_load = deck.lane_load(AdverseArea.of(surfaces, deck.strips))
    lane = worst_of([truck, truck.times(DEFLECTION_TRUCK_SHARE) + lane_load])
    return deck.loaded([lane] * deck.roadway.lanes)


def _permit(deck: _Deck, surfaces: Surfaces, permit: PermitVehicle, other: Harm) -> Harm:
    vehicle = Vehicle("permit vehicle", permit.axles, permit.spacings, permit.gauge)
    track = deck.vehicle_track(permit.gauge)
    own = track.by_lane(Wheels(surfaces, track, permit.gauge).harm(vehicle)).times(IMPACT)
    orders = [[other] * k + [own] + [other] * (n - 1 - k) for n in deck.counts for k in range(n)]
    return worst_of([deck.loaded(order) for order in orders])
