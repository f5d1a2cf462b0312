"""Reads a truss study, and refuses what can be seen to be wrong before any sizing."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from checks.arrays import Array, Mask
from checks.truss.bars import Bars
from checks.truss.grades import TIE_SLENDERNESS
from fem.truss import Truss
from fem.truss_mechanism import mechanism
from pipeline.report.excerpts import named
from pipeline.study.document import Document
from pipeline.study.faults import MOST_LISTED, clipped
from pipeline.study.keys import Table
from pipeline.study.network import is_known, judge_members, numbered
from pipeline.study.plain import heading_of
from pipeline.study.reading import judge, read_table
from pipeline.study.text import composed, folded
from pipeline.truss import refusals, sections
from pipeline.truss.records import AXES, Limit, Study
from pipeline.truss.tables import BarTable, LoadTable, SectionTable, TrussFile

CODE_UNITS = "kgf-cm"
MOST_FORCES = 5_000_000  # members or nodes × load cases


def study_of(document: Document) -> Study:
    file = read_table(TrussFile, document)
    for table in getattr(file, "sections", {}).values():
        for check in (sections.judge_keys, sections.judge_prices, sections.judge_fit):
            judge(check, table)
        for key in ("width", "depth"):
            sections.judge_sizes(table, key, (getattr(table, key, None),))
    for rule in (
        _judge_nodes,
        _judge_groups,
        _judge_units,
        _judge_step,
        _judge_sweep,
        _judge_cases,
    ):
        judge(rule, file)
    document.stop_if_faulty()
    study = _built(file)
    truss = Truss(study.points, study.ends, study.fixed)
    _judge_limits(file, study)
    _judge_lengths(file, study, truss.lengths)
    if (moves := mechanism(truss)) is not None:
        most = int(np.hypot(*moves.T).argmax())
        file.nodes[most].refuse("id", *refusals.mechanism(study, moves))
    document.stop_if_faulty()
    return study


def _sections(file: TrussFile) -> dict[str, SectionTable]:
    """By their names as members' `section` keys are read."""
    return {composed(name).strip(): table for name, table in file.sections.items()}


def _judge_nodes(file: TrussFile) -> None:
    numbers = numbered(file.nodes, "node")
    for table in _naming_nodes(file):
        is_known(table, "node", numbers, "node")
    judge_members(file.members, file.nodes, numbers)


def _naming_nodes(file: TrussFile) -> Iterator[Table]:
    for key in ("supports", "permanent_loads", "displacement_limits"):
        yield from getattr(file, key, ())
    for case in getattr(file, "load_cases", ()):
        yield from getattr(case, "loads", ())


def _judge_groups(file: TrussFile) -> None:
    known = _sections(file)
    firsts: dict[str, BarTable] = {}
    for member in [
        member for member in file.members if is_known(member, "section", known, "section")
    ]:
        first = firsts.setdefault(member.group or member.id, member)
        if first.section != member.section:
            cause = (
                f'group "{clipped(member.group or member.id)}" has two sections: '
                f'"{clipped(first.section)}" in member "{clipped(first.id)}", and '
                f'"{clipped(member.section)}" in member "{clipped(member.id)}"'
            )
            member.refuse("section", cause, "Give a group one section, or split it")


def _judge_units(file: TrussFile) -> None:
    used = {member.section for member in file.members}
    coded = [n for n, table in _sections(file).items() if n in used and table.shape != "plain"]
    if coded and folded(file.units or "") != folded(CODE_UNITS):
        cause = f'section "{clipped(coded[0])}" follows rules that are written in kgf and cm'
        mend = f'Give the study in those and write units = "{CODE_UNITS}", or use plain bars'
        file.refuse("units", cause, mend)


def _judge_step(file: TrussFile) -> None:
    if file.method == "modified-fully-stressed" and file.options.area_step is None:
        mend = "Add it under [options]: about a tenth of a usual member's area"
        file.options.refuse("area_step", "missing, and the modified method needs it", mend)


def _judge_sweep(file: TrussFile) -> None:
    if file.sweep:
        sections.judge_sizes(file.sweep, "width", file.sweep.width)
        if not any(table.shape in ("box", "h") for table in file.sections.values()):
            file.sweep.refuse("width", "no section is a box or an h", "Remove the sweep")


def _judge_cases(file: TrussFile) -> None:
    numbered(file.load_cases, "load case", "name")
    most = MOST_FORCES // max(len(file.members), len(file.nodes))
    if len(file.load_cases) > most:
        cause = f"{len(file.load_cases)} are too many for a truss of this size"
        file.refuse("load_cases", cause, f"Give at most {most}")


def _judge_limits(file: TrussFile, study: Study) -> None:
    for table, limit in zip(file.displacement_limits, study.limits, strict=True):
        if study.fixed[limit.node, limit.axis]:
            cause = f'node "{clipped(table.node)}" is held in {table.direction} by a support'
            table.refuse("direction", cause, "Remove the limit, or name a free direction")


def _judge_lengths(file: TrussFile, study: Study, lengths: Array) -> None:
    """An H's radius of gyration has a cap, which is the same in any grade."""
    profiles = [study.sections[group].choices[0].profile for group in study.group_of]
    least = Bars(profiles, lengths).least_slenderness
    for member in np.flatnonzero(least > TIE_SLENDERNESS)[: 2 * MOST_LISTED].tolist():
        words = refusals.too_slender(study, member, lengths[member], least[member], TIE_SLENDERNESS)
        file.members[member].refuse("section", *words)


def _built(file: TrussFile) -> Study:
    nodes = numbered(file.nodes, "node")
    known = {name: sections.section_of(name, table) for name, table in _sections(file).items()}
    groups = {member.group or member.id: known[member.section] for member in file.members}
    numbers = {name: number for number, name in enumerate(groups)}
    loads = [_loads([*case.loads, *file.permanent_loads], nodes) for case in file.load_cases]
    return Study(
        heading=heading_of(file, "truss", file.method),
        modulus=file.E,
        unit_weight=file.unit_weight,
        nodes=tuple(nodes),
        points=np.array([(node.x, node.y) for node in file.nodes]),
        fixed=_fixed(file, nodes),
        members=tuple(member.id for member in file.members),
        ends=np.array([(nodes[member.start], nodes[member.end]) for member in file.members]),
        group_of=np.array([numbers[member.group or member.id] for member in file.members]),
        groups=tuple(groups),
        sections=tuple(groups.values()),
        cases=tuple(case.name for case in file.load_cases),
        loads=np.stack(loads, axis=-1),
        limits=tuple(
            Limit(nodes[table.node], AXES.index(table.direction), table.limit)
            for table in file.displacement_limits
        ),
        tolerance=file.options.tolerance,
        area_step=file.options.area_step,
        max_area_step=file.options.max_area_step,
        widths=file.sweep.width if file.sweep else (),
        warnings=tuple(_doubts(file)),
    )


def _fixed(file: TrussFile, nodes: Mapping[str, int]) -> Mask:
    fixed = np.zeros((len(nodes), 2), bool)
    for support in file.supports:
        fixed[nodes[support.node]] |= [axis in support.fix for axis in AXES]
    return fixed


def _loads(tables: Sequence[LoadTable], nodes: Mapping[str, int]) -> Array:
    loads = np.zeros((len(nodes), 2))
    rows = np.array([nodes[table.node] for table in tables], int)
    np.add.at(loads, rows, np.reshape([(table.fx, table.fy) for table in tables], (-1, 2)))
    return loads


def _doubts(file: TrussFile) -> Iterator[str]:
    """What is allowed, but may not be meant."""
    groups = {member.group for member in file.members}
    if joined := [member.id for member in file.members if not member.group and member.id in groups]:
        yield (
            f"A group has the same name as {named('member', joined)}, which names no "
            "group itself. The member is sized with that group."
        )
    for name, table in file.sections.items():
        fit = table.radius_fit
        if fit and (len(table.grades or ()) > 1 or fit.cap > (table.depth or 0) / 2):
            yield (
                f'The radius_fit of section "{name}" serves several grades, or has a cap of over '
                "half the depth. A fit holds for one grade and one depth: leave it out to use the "
                "plates' own radius."
            )
    if any(table.grades for table in file.sections.values()) and not 1.5e6 < file.E < 2.5e6:
        yield f"E is {file.E:g}, but that of steel is about 2.1e6 kgf/cm²."
