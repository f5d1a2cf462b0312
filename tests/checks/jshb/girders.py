"""Girders for the tests of the Japanese code."""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np

from checks.bridge import Bridge, Deck, Loads, Rules
from checks.girder import Girder
from checks.layout import lay_out
from checks.sections import ISection

PUBLISHED = json.loads(Path(__file__).with_name("published.json").read_text())
CODES = ("jshb-2017", "jshb-1996", "jshb-1996-shell")

DECK = Deck(11_400.0, 10_200.0, 310.0, 100.0, 35.0, 7.0, cracked_fraction=0.15)
TWO_SPANS = Bridge((60_000.0, 60_000.0), 6000.0, DECK, Loads(8.0, 1.7e-3))
# Top flange, web and bottom flange, then their yields.
SPAN = (700, 40, 2750, 24, 900, 48, 355, 355, 355)
PIER = (1000, 64, 2750, 26, 1100, 72, 450, 450, 450)


def section(top, web, bottom, fy=355.0):
    return ISection(*(np.array(float(v)) for v in (*top, *web, *bottom, fy, fy, fy)))


def girder(bridge=TWO_SPANS, pieces=(SPAN, PIER, SPAN), splices=(45e3, 75e3), longitudinal=0):
    ends = [0.0, *splices, bridge.length]
    layout = lay_out(bridge.spans, 5000.0, ends, [2500.0] * len(pieces))
    plates = ISection(*np.array(pieces, dtype=float).T)
    return Girder(bridge, layout, plates, np.full(len(pieces), longitudinal))


def uniform(spans, plates=SPAN, **deck):
    bridge = replace(TWO_SPANS, spans=tuple(spans), deck=replace(DECK, **deck))
    return girder(bridge, (plates,), ())


def resized(base, **factors):
    sizes = {name: getattr(base.pieces, name) * factor for name, factor in factors.items()}
    return replace(base, pieces=replace(base.pieces, **sizes))


def with_rules(base, **rules):
    return replace(base, bridge=replace(base.bridge, rules=Rules(**rules)))


def asahi(composite=False):
    """Girder AG1 of the Asahi Viaduct, with the dead loads of its calculation: 58.99 kN/m."""
    spans = tuple(1000 * span for span in PUBLISHED["asahi"]["spans"])
    blocks = PUBLISHED["asahi"]["blocks"]
    ends = np.cumsum([0.0] + [1000 * block["length"] for block in blocks])
    ends[-1] = sum(spans)
    rows = [(*block["top"], *block["web"], *block["bottom"], 355, 355, 355) for block in blocks]
    plates = ISection(*np.array(rows, dtype=float).T)
    # The calculation takes 12 kN/m for the steel, 2.84 for the haunch and 0.5 for a walkway.
    own = 77e-6 * np.average(plates.steel.area, weights=np.diff(ends))
    haunch = 27.5e-6 * 620 * (247 - np.average(plates.top_thickness, weights=np.diff(ends)))
    loads = Loads(12.02, 1.8e-3, 15.34 - own - haunch, adtt=379, forms=0.0)
    deck = Deck(8010, 7000, 230, 247, 30, 7, 27.5e-6, 0.0269, 345, 0.15, composite)
    layout = lay_out(spans, 5100.0, ends, [1275.0] * len(blocks))
    return Girder(Bridge(spans, 4500.0, deck, loads), layout, plates, np.ones(len(blocks), int))


def by_name(checks):
    return {check.name: check for check in checks}
