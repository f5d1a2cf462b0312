"""AASHTO LRFD, 10th edition (2024). docs/aashto-2024.md lists the clauses and how sure each is."""

from collections.abc import Mapping, Sequence

from checks.aashto import notices
from checks.aashto.combinations import Bending, strength_combinations
from checks.aashto.construction import construction_checks
from checks.aashto.fatigue import fatigue_checks
from checks.aashto.hogging import hogging_checks
from checks.aashto.member import HOGGING, SAGGING, Member
from checks.aashto.pours import erection_cases
from checks.aashto.proportions import proportion_checks
from checks.aashto.sagging import sagging_checks
from checks.aashto.service import service_checks
from checks.aashto.shear import Panels
from checks.aashto.studs import Connection, no_studs
from checks.aashto.supports import BearingStiffeners, uplift_check
from checks.aashto.traffic import hl93
from checks.aashto.web_stiffeners import WebStiffeners, stiffener_stress_check
from checks.bridge import Bridge
from checks.check import Check, Notice
from checks.code import Code
from checks.girder import Effects, Girder, Stiffeners, Studs
from checks.loads import VERTICAL, Envelope, Influence, StaticCase, dead_cases


class Aashto2024:
    title = "AASHTO LRFD Bridge Design Specifications, 10th edition (2024)"
    cracked_fraction = 0.0
    traffic_quantities = VERTICAL
    not_checked = notices.NOT_CHECKED

    def scope(self, bridge: Bridge, yields: Mapping[str, float]) -> Sequence[Notice]:
        return list(notices.scope(bridge, yields))

    def static_cases(self, bridge: Bridge) -> Sequence[StaticCase]:
        return (*dead_cases(bridge.loads.barrier, bridge.loads.surfacing), *erection_cases(bridge))

    def traffic(self, bridge: Bridge, influence: Influence) -> Mapping[str, Envelope]:
        return hl93(bridge, influence)

    def stiffeners(self, girder: Girder) -> Stiffeners:
        member = Member(girder, {})
        web = WebStiffeners(member)
        longitudinal = (size * member.stiffened for size in web.longitudinal)
        return Stiffeners(*web.transverse, *BearingStiffeners(member).plates, *longitudinal)

    def studs(self, girder: Girder, effects: Effects) -> Studs:
        member = Member(girder, effects)
        return Connection(member).studs() if member.deck.composite else no_studs(member)

    def checks(self, girder: Girder, effects: Effects, *, details: bool = True) -> Sequence[Check]:
        member, rules = Member(girder, effects), girder.bridge.rules
        cases = strength_combinations(girder.bridge.loads, wind=True)
        sagging, hogging = Bending(member, SAGGING, cases), Bending(member, HOGGING, cases)
        panels, stiffeners = Panels(member), WebStiffeners(member)
        checks = [
            *proportion_checks(member),
            *construction_checks(member, frame=rules.erection_wind == "size"),
            *service_checks(member),
            *(fatigue_checks(member) if rules.fatigue else ()),
            *sagging_checks(member, sagging),
            *hogging_checks(hogging),
            *panels.checks(),
            stiffener_stress_check(member, sagging),
            stiffener_stress_check(member, hogging),
            *stiffeners.room_checks(),
            *(stiffeners.sized_checks(panels) if details else ()),
            *BearingStiffeners(member).checks(details=details),
        ]
        if member.deck.composite:
            connection = Connection(member)
            checks += [*connection.room_checks(), *(connection.sized_checks() if details else ())]
        if not rules.tie_downs:
            checks.append(uplift_check(member))
        return checks

    def notices(self, girder: Girder, effects: Effects) -> Sequence[Notice]:
        return list(notices.girder_notices(Member(girder, effects)))


CODE: Code = Aashto2024()
