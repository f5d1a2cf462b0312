"""Place traffic on influence surfaces, for any design code. Any consistent units serve.

A code cuts an `Influence` into `Surfaces` with `envelopes`, finds the `Harm` of its vehicles
(`Wheels`) and spread loads (`AdverseArea`) at each place across the deck, and adds them up over
the lanes of a `Roadway`.
"""

from checks.traffic.areas import AdverseArea
from checks.traffic.harm import Harm, envelopes, worst_of
from checks.traffic.lanes import Roadway, Track
from checks.traffic.surfaces import Surfaces, resample
from checks.traffic.trains import Vehicle
from checks.traffic.wheels import Wheels

__all__ = [
    "AdverseArea",
    "Harm",
    "Roadway",
    "Surfaces",
    "Track",
    "Vehicle",
    "Wheels",
    "envelopes",
    "resample",
    "worst_of",
]
