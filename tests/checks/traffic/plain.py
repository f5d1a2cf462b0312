"""HL-93 by brute force on a 100 mm grid, and surfaces to try it on.

It shares no code with the placing under test. Every dimension of HL-93 is a multiple of the grid,
so on a surface whose nodes are too, the grid holds the worst position of every vehicle.
"""

from dataclasses import replace
from functools import cache

import numpy as np
from scipy.ndimage import maximum_filter1d

from checks.bridge import Bridge, Deck, Loads
from checks.loads import Influence
from tests.checks.beam import Beam

GRID = 100.0
TRUCK = 35e3, 145e3, 145e3


def bridge_of(spans, roadway=10_400.0, permit=None):
    deck = Deck(roadway + 1000, roadway, 300.0, 80.0, 30.0, 8.0)
    return Bridge(tuple(spans), 0.6 * roadway, deck, Loads(permit=permit))


def shell_like(bridge, quantity, at, side=1, seed=0, snap=GRID):
    """As a deck with torsional stiffness gives: the twisting part has a shape of its own along
    the bridge, and a load near the section dishes the deck. The nodes are uneven."""
    rng = np.random.default_rng(seed)
    beam = Beam(bridge.spans, points=at, step=200.0)
    at = beam.supports if quantity == "reaction" else np.array(at, float)
    x = np.cumsum(rng.uniform(400, 850, int(bridge.length / 400)))
    x = np.unique([*beam.supports, *at, *(snap * np.round(x[x < bridge.length - GRID] / snap))])
    half = snap * np.round(np.linspace(0, bridge.deck.width / 2, 7) / snap)
    y = np.concatenate([-half[:0:-1], half])
    lines = np.array([np.interp(x, beam.x, line) for line in beam.lines(quantity, at, side)])
    away = (x - at[:, None])[..., None]
    jump = (away < 0) * (quantity == "shear")
    whole = lines[..., None] - jump
    twist = -y / bridge.girder_spacing * (0.55 + 0.45 * np.exp(-np.abs(away) / 9000))
    dish = np.exp(-((away / 2500) ** 2) - ((y + bridge.girder_spacing / 2) / 1500) ** 2)
    values = whole * (0.5 + twist) + 0.1 * np.abs(whole).max(axis=1, keepdims=True) * dish
    step = 0.5 - y / bridge.girder_spacing if quantity == "shear" else None
    return Influence(quantity, at, x, y, values if step is None else values + jump * step, step)


def mirrored(influence):
    """The same bridge from its other end. Shear changes sign."""
    length, values = influence.x[-1], influence.values[:, ::-1]
    values = values if influence.step is None else influence.step - values
    return replace(influence, at=length - influence.at, x=length - influence.x[::-1], values=values)


def read(influence, response, x, y):
    """(len(x), len(y)), or a number at one point."""
    across = np.array([np.interp(y, influence.y, unit) for unit in np.eye(len(influence.y))])
    lines = influence.values[response].T
    along = np.array([np.interp(x, influence.x, line, left=0, right=0) for line in lines]).T
    if influence.step is not None:
        along = along - np.multiply.outer((x >= 0) & (x < influence.at[response]), influence.step)
    return along @ across


def effect_of(placement, influence, response):
    """Exact: each patch is cut at the surface's lines, and read at the middle of each part."""
    total = sum(force * read(influence, response, x, y) for x, y, force in placement.wheels)
    for x0, x1, y0, y1, pressure in placement.patches:
        x = np.unique(np.clip([*influence.x, influence.at[response]], x0, x1))
        y = np.unique(np.clip(influence.y, y0, y1))
        middles = read(influence, response, (x[1:] + x[:-1]) / 2, (y[1:] + y[:-1]) / 2)
        total += pressure * np.diff(x) @ middles @ np.diff(y)
    return total


class Plain:
    """The greatest value of `sign` times one response."""

    def __init__(self, bridge, influence, response, sign):
        self.width, self.length = bridge.deck.roadway, bridge.length
        self.surface = lambda x, y: sign * read(influence, response, x, y)
        self.lanes = 2 if 6000 <= self.width < 7200 else max(int(self.width // 3600), 1)
        self.lane_width = min(3600, self.width / self.lanes)
        self.lefts = np.arange(0, self.width - self.lane_width + 1, GRID) - self.width / 2
        self.axle, self.design_lane = cache(self._axle), cache(self._design_lane)

    def _axle(self, centre, gauge):
        """A unit axle at each grid point, just left and just right of it, with room to leave."""
        x = np.arange(0, self.length + 1, GRID) + np.array([[-1e-5], [1e-5]])
        wheels = self.surface(x.ravel(), [centre - gauge / 2, centre + gauge / 2])
        line = wheels.mean(axis=1).reshape(x.shape)
        return np.pad(np.maximum(line, 0), ((0, 0), (400, 400)))

    def train(self, centre, axles, spacings, gauge=1800):
        """(ways and sides, positions)."""
        line = self.axle(centre, gauge)
        line = np.concatenate([line, line[:, ::-1]])
        steps = np.rint(np.cumsum([0, *spacings]) / GRID).astype(int)
        return sum(force * np.roll(line, -n, axis=1) for force, n in zip(axles, steps, strict=True))

    def truck(self, centre):
        rear = maximum_filter1d(self.train(centre, TRUCK[2:], ()), 48, origin=-24)  # 4.3 to 9 m
        return (self.train(centre, TRUCK[:2], (4300,)) + np.roll(rear, -86, axis=1)).max()

    def tandem(self, centre):
        return self.train(centre, (110e3, 110e3), (1200,)).max()

    def two_trucks(self, centre):
        one = self.train(centre, TRUCK, (4300, 4300))
        return (np.maximum.accumulate(one, axis=1)[:, :-236] + one[:, 236:]).max()

    def in_lanes(self, effect, clear=3000):
        """By position of the lane: the most that a load gives as it slides inside."""
        effect = cache(effect)
        play = max(self.lane_width - clear, 0) / 2
        slides = self.lane_width / 2 + np.arange(-play, play + 1, GRID)
        return np.array([max(effect(left + slide) for slide in slides) for left in self.lefts])

    def lane_load(self):
        x = np.arange(25, self.length, 50.0)
        y = np.arange(5, self.width, 10.0) - self.width / 2
        strips = np.maximum(self.surface(x, y), 0).sum(axis=0) * 50 * 10
        band = min(3000, self.width)
        return self.in_lanes(lambda centre: 9.3 / band * strips[abs(y - centre) < band / 2].sum())

    def _design_lane(self, two_trucks):
        lane = self.lane_load()
        single = 1.33 * np.maximum(self.in_lanes(self.truck), self.in_lanes(self.tandem)) + lane
        if not two_trucks:
            return single
        return np.maximum(single, 0.9 * (1.33 * self.in_lanes(self.two_trucks) + lane))

    def loaded(self, lanes):
        """Each lane in turn, at every position that leaves room for those before it."""
        clear = self.lefts[:, None] - self.lefts >= self.lane_width
        total = lanes[0]
        for lane in lanes[1:]:
            total = lane + np.where(clear, total, -np.inf).max(axis=1)
        return {1: 1.2, 2: 1.0, 3: 0.85}.get(len(lanes), 0.65) * total.max()

    def live(self, two_trucks=False):
        lane = self.design_lane(two_trucks)
        return max(self.loaded([lane] * n) for n in range(1, self.lanes + 1))

    def fatigue(self):
        return 1.15 * self.in_lanes(lambda c: self.train(c, TRUCK, (4300, 9000)).max()).max()

    def deflection(self):
        truck = 1.33 * self.in_lanes(self.truck)
        return self.loaded([np.maximum(truck, truck / 4 + self.lane_load())] * self.lanes)

    def permit(self, vehicle, two_trucks=False):
        def effect(centre):
            return self.train(centre, vehicle.axles, vehicle.spacings, vehicle.gauge).max()

        own, other = (
            1.33 * self.in_lanes(effect, vehicle.gauge + 1200),
            self.design_lane(two_trucks),
        )
        return max(
            self.loaded([own if lane == k else other for lane in range(n)])
            for n in range(1, self.lanes + 1)
            for k in range(n)
        )
