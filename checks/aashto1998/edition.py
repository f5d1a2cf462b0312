"""AASHTO LRFD, 2nd edition (1998). docs/aashto-1998.md lists the clauses and how sure each is."""

from collections.abc import Mapping, Sequence

import numpy as np

from checks.aashto import edition_2024
from checks.aashto.studs import no_studs
from checks.aashto.supports import uplift_check
from checks.aashto.web_stiffeners import stiffener_stress_check
from checks.aashto1998 import notices
from checks.aashto1998.construction import pour_checks, wind_checks
from checks.aashto1998.fatigue import fatigue_checks
from checks.aashto1998.flexure import Flexure
from checks.aashto1998.member import Member1998
from checks.aashto1998.proportions import proportion_checks
from checks.aashto1998.rules import SENSES, borrowed, glossed
from checks.aashto1998.service import service_checks
from checks.aashto1998.shear import Panels1998
from checks.aashto1998.stiffeners import RENUMBERED, BearingStiffeners1998, WebStiffeners1998
from checks.aashto1998.studs import Connection1998
from checks.bridge import Bridge
from checks.check import Check, Notice
from checks.code import Code
from checks.girder import Effects, Girder, Stiffeners, Studs
from checks.loads import Envelope, Influence, StaticCase


class Aashto1998:
    """The loads and the analysis are those of the 10th edition."""

    title = "AASHTO LRFD Bridge Design Specifications, 2nd edition (1998)"
    not_checked = notices.NOT_CHECKED
    cracked_fraction = edition_2024.CODE.cracked_fraction
    traffic_quantities = edition_2024.CODE.traffic_quantities

    def static_cases(self, bridge: Bridge) -> Sequence[StaticCase]:
        return edition_2024.CODE.static_cases(bridge)

    def traffic(self, bridge: Bridge, influence: Influence) -> Mapping[str, Envelope]:
        return edition_2024.CODE.traffic(bridge, influence)

    def scope(self, bridge: Bridge, yields: Mapping[str, float]) -> Sequence[Notice]:
        return list(notices.scope(bridge, yields))

    def stiffeners(self, girder: Girder) -> Stiffeners:
        member = Member1998(girder, {})
        web = WebStiffeners1998(member)
        longitudinal = (size * member.stiffened for size in web.longitudinal)
        return Stiffeners(*web.transverse, *BearingStiffeners1998(member).plates, *longitudinal)

    def studs(self, girder: Girder, effects: Effects) -> Studs:
        member = Member1998(girder, effects)
        return Connection1998(member).studs() if member.deck.composite else no_studs(member)

    def checks(self, girder: Girder, effects: Effects, *, details: bool = True) -> Sequence[Check]:
        member, rules = Member1998(girder, effects), girder.bridge.rules
        senses = [Flexure(member, sense) for sense in SENSES]
        panels = Panels1998(member, np.maximum(*(flexure.bending_share() for flexure in senses)))
        checks = [
            *proportion_checks(member),
            *pour_checks(member),
            *wind_checks(member, frame=rules.erection_wind == "size"),
            *service_checks(member),
            *(fatigue_checks(member) if rules.fatigue else ()),
            *(check for flexure in senses for check in flexure.checks()),
            *panels.checks(),
            *borrowed((stiffener_stress_check(member, f.bending) for f in senses), RENUMBERED),
            *WebStiffeners1998(member).checks(panels, details=details),
            *BearingStiffeners1998(member).checks(details=details),
        ]
        if member.deck.composite:
            connection = Connection1998(member)
            checks += [*connection.room_checks(), *(connection.sized_checks() if details else ())]
        if not rules.tie_downs:
            checks.append(uplift_check(member))
        return [glossed(check) for check in checks]

    def notices(self, girder: Girder, effects: Effects) -> Sequence[Notice]:
        return list(notices.girder_notices(girder, effects))


CODE: Code = Aashto1998()
