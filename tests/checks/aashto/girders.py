"""Girders that between them reach every branch of the checks."""

from dataclasses import replace
from functools import cache

import numpy as np

from checks.aashto.edition_2024 import CODE
from checks.bridge import Bridge, Deck, Loads, PermitVehicle, Rules
from checks.girder import Girder
from checks.layout import lay_out
from checks.sections import ISection
from tests.checks.beam import beam_effects

DECK = Deck(11_400, 10_200, 310, 100, 35, 7)
LOADS = Loads(barrier=8.0, surfacing=1.7e-3)
RULES = Rules()
# The top flange, web and bottom flange, and then their yields.
END = (600, 32, 2750, 20, 750, 36, 355, 355, 355)
MID = (650, 36, 2750, 20, 850, 40, 355, 355, 355)
PIER = (950, 45, 2750, 22, 1000, 60, 450, 450, 450)


def build(spans, ends, rows, *, bays=5000, panels=2500, stiffened=0, **bridge):
    parts = {"girder_spacing": 6000, "deck": DECK, "loads": LOADS, "rules": RULES, **bridge}
    layout = lay_out(spans, bays, ends, [panels] * len(rows))
    plates = ISection(*np.array(rows, dtype=float).T)
    return Girder(Bridge(spans, **parts), layout, plates, np.full(len(rows), stiffened))


def two_spans(rows=(END, MID, PIER), first=15e3, second=45e3, **options):
    ends = (0, first, second, 120e3 - second, 120e3 - first, 120e3)
    return build((60e3, 60e3), ends, (*rows, *rows[-2::-1]), **options)


def webs(thickness, strength):
    return [(*row[:3], thickness, *row[4:7], strength, row[8]) for row in (END, MID, PIER)]


STOCKY = (400, 25, 1200, 16, 450, 22, 345, 345, 345), (450, 30, 1200, 18, 480, 24, 345, 345, 345)
PERMIT = PermitVehicle((200e3,) * 8, (1500.0,) * 7)
POURS = ((0, 40e3), (80e3, 120e3)), ((40e3, 80e3),)
GIRDERS = {
    "main": two_spans(),
    "spliced bays": two_spans(first=13.3e3, second=47.1e3, rules=Rules(erection_wind="size")),
    "hybrid, stiffened": two_spans(webs(12, 325), stiffened=1, loads=replace(LOADS, pours=POURS)),
    "not composite": two_spans(deck=replace(DECK, composite=False), rules=Rules(fatigue=False)),
    "few bars, permit": two_spans(
        deck=replace(DECK, reinforcement_ratio=0.005),
        loads=replace(LOADS, permit=PERMIT, adtt=20_000),
        panels=5000,
    ),
    "stocky, unequal": build(
        (12e3, 30e3, 21e3), (0, 8e3, 44e3, 63e3), (*STOCKY, STOCKY[0]), bays=11_000, panels=11_000
    ),
    "simple, high strength": build(
        (40e3,), (0, 40e3), [(500, 25, 2200, 15, 600, 30, 690, 485, 690)]
    ),
    "hopeless": two_spans([(200, 6, 2750, 7, 220, 7, 355, 355, 355)] * 3, bays=10_000),
}


@cache
def analysed(name):
    return GIRDERS[name], beam_effects(GIRDERS[name], CODE)


def by_name(girder, effects, **options):
    return {check.name: check for check in CODE.checks(girder, effects, **options)}


def scaled(girder, **factors):
    """Factors of shape (designs, 1) make a batch."""
    plates = {name: value * factors.get(name, 1.0) for name, value in fields_of(girder).items()}
    return replace(girder, pieces=ISection(*np.broadcast_arrays(*plates.values())))


def fields_of(girder):
    return {name: getattr(girder.pieces, name) for name in ISection.__dataclass_fields__}
