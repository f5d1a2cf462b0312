"""The part of the slab that acts with a girder, and the sections that it makes."""

from functools import cached_property, lru_cache

import numpy as np

from checks.arrays import Array, Mask, Real
from checks.bridge import Bridge
from checks.layout import Layout
from checks.sections import Elastic, ISection

# Of each span, beside a pier: only the bars count there.
CRACKED_FRACTION = 0.15


def side_width_in_span(clear: Real, equivalent_span: Real) -> Array:
    """λ of II eq. 13.3.1. `clear` is an overhang, or half the distance between haunches."""
    ratio = clear / equivalent_span
    return np.where(ratio < 0.3, np.minimum(1, 1.1 - 2 * ratio) * clear, 0.15 * equivalent_span)


def side_width_at_pier(clear: Real, equivalent_span: Real) -> Array:
    """λ of II eq. 13.3.2, with the small steps between its branches cut off."""
    ratio = np.minimum(clear / equivalent_span, 0.3)
    share = np.minimum(1, 1.06 - 3.2 * ratio + 4.5 * ratio**2)
    return np.asarray(np.minimum(share * clear, 0.15 * equivalent_span))


def pier_distance(supports: Array, x: Array) -> Array:
    """From the nearest pier, as a fraction of the span. Infinite on a single span."""
    span = np.clip(np.searchsorted(supports, x) - 1, 0, len(supports) - 2)
    along = (x - supports[span]) / np.diff(supports)[span]
    from_left = np.where(span > 0, along, np.inf)
    return np.minimum(from_left, np.where(span < len(supports) - 2, 1 - along, np.inf))


@lru_cache(maxsize=32)
def cracked_zone(layout: Layout) -> Mask:
    return pier_distance(layout.supports, layout.x) < CRACKED_FRACTION + 1e-9


@lru_cache(maxsize=32)
def _equivalent_spans(layout: Layout) -> tuple[Array, Array, Array]:
    """At each point: that of its span, that of the nearer pier, and the pier's weight."""
    spans = np.diff(layout.supports)
    index = np.arange(len(spans))
    piers = (index > 0).astype(float) + (index < len(spans) - 1)
    at_support = 0.2 * (np.append(0.0, spans) + np.append(spans, 0.0))
    nearer = layout.span + (layout.x > layout.supports[layout.span] + spans[layout.span] / 2)
    weight = np.maximum(1 - pier_distance(layout.supports, layout.x) / 0.2, 0)
    return ((1 - 0.2 * piers) * spans)[layout.span], at_support[nearer], weight


def effective_width(bridge: Bridge, layout: Layout, section: ISection) -> Array:
    """II 14.3.4. The haunch slopes at 45° from the edges of the flange."""
    half_haunch = section.top_width / 2 + np.maximum(bridge.deck.haunch - section.top_thickness, 0)
    in_span, at_pier, weight = _equivalent_spans(layout)
    width = np.zeros(1)
    for reach in (bridge.overhang, bridge.girder_spacing / 2):
        clear = np.maximum(reach - half_haunch, 0)
        side = (1 - weight) * side_width_in_span(clear, in_span)
        width = width + (reach - clear) + side + weight * side_width_at_pier(clear, at_pier)
    return width


class Slab:
    """At each check point. Heights are from the underside of the steel."""

    def __init__(self, bridge: Bridge, layout: Layout, section: ISection) -> None:
        self.deck, self.layout, self.section = bridge.deck, layout, section
        self.width = effective_width(bridge, layout, section)
        self.height = section.web_top + self.deck.haunch + self.deck.thickness / 2
        self.bar_area = self.deck.reinforcement_ratio * self.deck.thickness * self.width
        self.cracked = section.steel.plus(self.bar_area, self.height)

    def composite(self, ratio: float) -> Elastic:
        return self.section.composite(self.width, self.deck.thickness, self.deck.haunch, ratio)

    @cached_property
    def uncracked(self) -> Elastic:
        return self.composite(self.deck.modular_ratio)

    def cracked_beside_piers(self, uncracked: Elastic) -> Elastic:
        zone = cracked_zone(self.layout)
        return Elastic(
            np.where(zone, self.cracked.area, uncracked.area),
            np.where(zone, self.cracked.axis, uncracked.axis),
            np.where(zone, self.cracked.inertia, uncracked.inertia),
        )
