"""An outcome, with what every one of its files and sections needs to know of it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from checks.check import Notice
from checks.code import Code, design_code
from pipeline.girder.break_even import BreakEven, break_even
from pipeline.girder.outcome import Candidate, Outcome, PrototypeUse, ShellView, Verdict
from pipeline.girder.study import Design, SizedBlock, Study
from pipeline.report.girder.buckling import buckling_warnings
from pipeline.report.girder.findings import (
    BINDING,
    Finding,
    findings_of,
    governing,
    grouped,
    worst_first,
)
from pipeline.report.text import counted, listed
from pipeline.report.units import CO2, SYSTEMS, Measure, Units


def block_grade(block: SizedBlock) -> str:
    hybrid = block.web_grade != block.grade
    return f"{block.grade} (web {block.web_grade})" if hybrid else block.grade


@dataclass(frozen=True, eq=False)
class View:
    outcome: Outcome

    @property
    def study(self) -> Study:
        return self.outcome.study

    @property
    def verdict(self) -> Verdict:
        return self.outcome.verdict

    @property
    def shell(self) -> ShellView:
        assert self.verdict.shell, "an estimate has no shell model to show"
        return self.verdict.shell

    @property
    def prototype(self) -> PrototypeUse | None:
        return self.outcome.search.prototype if self.outcome.search else None

    @property
    def prototype_text(self) -> str:
        if (use := self.prototype) is None or self.outcome.search is None:
            return ""
        if use.compared is None:
            saved = counted(use.saved, "shell solve")
            return f'The search started from the stored model "{use.name}", which saved {saved}.'
        offered = counted(self.outcome.search.combinations, "combination")
        return (
            f'A short search on the stored model "{use.name}" compared {use.compared} of '
            f"{offered}. `twingirder run` makes a full one."
        )

    @property
    def units(self) -> Units:
        return SYSTEMS[self.study.units]

    @property
    def code(self) -> Code:
        return design_code(self.study.code)

    @property
    def feasible(self) -> bool:
        return self.verdict.max_ratio <= 1

    @cached_property
    def piece_blocks(self) -> list[SizedBlock]:
        return [self.verdict.design.blocks[index] for index in self.verdict.block_of_piece]

    @property
    def spans_shown(self) -> int:
        """Of a symmetric girder, only those that start before its middle."""
        count = len(self.study.bridge.spans)
        return (count + 1) // 2 if self.study.symmetric else count

    @property
    def money(self) -> Measure:
        """Whole units, unless prices were given as relative figures."""
        whole = (self.verdict.material_cost or 0) >= 1000
        return Measure(self.study.currency, decimals=0 if whole else None)

    @property
    def objective_name(self) -> str:
        """A weighted objective has no name of its own."""
        (name, share), *others = self.study.objective.items()
        return (
            name.replace("-", " ").replace("co2", "CO2")
            if share == 1 and not others
            else "objective"
        )

    @property
    def objective_title(self) -> str:
        return self.objective_name[0].upper() + self.objective_name[1:]

    @property
    def price(self) -> Measure:
        """Of steel, by weight."""
        weight = self.units.weight
        label = f"{self.study.currency} per {weight.label}".strip()
        return Measure(label, 1 / weight.size)

    @property
    def illustrative(self) -> bool:
        """The total cost rests on a rate that the study did not give."""
        return any(item.illustrative for item in self.verdict.bill.items)

    @cached_property
    def break_even(self) -> list[BreakEven]:
        return break_even(self.study, self.candidates) if self.second else []

    @property
    def trade_off(self) -> Sequence[Candidate]:
        return self.outcome.search.trade_off if self.outcome.search else ()

    @property
    def trade_off_title(self) -> str:
        other = str(self.study.trade_off).replace("co2", "CO2")
        return f"{self.objective_title} against {other}"

    @property
    def objective(self) -> Measure:
        known = {"material cost": self.money, "total cost": self.money, "weight": self.units.weight}
        return (known | {"CO2": CO2}).get(self.objective_name, Measure())

    @cached_property
    def findings(self) -> list[Finding]:
        return findings_of(self.verdict)

    @cached_property
    def governing(self) -> Finding:
        return governing(self.findings)

    @cached_property
    def worst_of_checks(self) -> list[Finding]:
        """In the code's order."""
        return [worst_first(group)[0] for group in grouped(self.findings, "check")]

    @cached_property
    def failures(self) -> list[tuple[str, float]]:
        """Each check that fails, named with its blocks, and its ratio. Worst first."""
        failures = []
        for group in grouped(worst_first([f for f in self.findings if f.fails]), "check"):
            check, blocks = group[0].check, listed([finding.block for finding in group])
            failures.append((f"{check.clause} {check.name} ({blocks})", group[0].ratio))
        return failures

    @cached_property
    def candidates(self) -> Sequence[Candidate]:
        """A design that was only checked is its own one candidate."""
        if self.outcome.search:
            return self.outcome.search.candidates
        verdict = self.verdict
        only = Candidate(
            verdict.design,
            feasible=self.feasible,
            verified=True,
            objective=verdict.objective,
            material_cost=verdict.material_cost,
            total_cost=verdict.bill.total_cost,
            co2=verdict.bill.co2,
            weight=verdict.weight,
            max_ratio=verdict.max_ratio,
            failing=tuple(finding.title for finding in self.findings if finding.fails),
        )
        return [only]

    @property
    def broken(self) -> Sequence[tuple[str, str]]:
        return self.outcome.search.errors if self.outcome.search else ()

    @cached_property
    def notices(self) -> list[Notice]:
        """Warnings first: the code's, and those that only the whole outcome shows."""
        given = [replace(n, text=self.units.restated(n.text)) for n in self.verdict.notices]
        notices = dict.fromkeys([*given, *self._own_notices()])
        return sorted(notices, key=lambda notice: notice.level == "note")

    @property
    def headline(self) -> str:
        if self.outcome.search is None:
            failed = counted(len(self.failures), "check")
            return (
                "The design passes every check" if self.feasible else f"The design fails {failed}"
            )
        name = self.name(self.verdict.design)
        if not self.verdict.verified:
            outlook = name if self.feasible else f"no feasible design. The nearest is {name}"
            return f"Estimate, not verified: {outlook}"
        if self.feasible:
            return f"Recommended: {name}"
        return f"No feasible design was found. The nearest is {name}"

    @property
    def second(self) -> Candidate | None:
        others = self.candidates[1:] if self.feasible else ()
        return next((other for other in others if other.feasible), None)

    @property
    def runner_up(self) -> str:
        """What comes second and by how much. Empty where nothing could have."""
        if self.second is None:
            rivals = self.feasible and len(self.candidates) > 1
            return "No other candidate is feasible" if rivals else ""
        more = self.objective.show(self.second.objective - self.candidates[0].objective)
        return f"{self.name(self.second.design)}, {more} more"

    def margin(self, candidate: Candidate) -> float:
        best = self.candidates[0].objective
        return candidate.objective / best - 1 if best else 0.0

    def name(self, design: Design) -> str:
        return f"{self.combination(design)} at {self.units.plate.show(design.web_depth)}"

    def combination(self, design: Design) -> str:
        flanges, webs = self.grades(design)
        return flanges if webs == flanges else f"{flanges} (webs {webs})"

    def grades(self, design: Design) -> tuple[str, str]:
        """Of the flanges and of the webs, as "BBC" or "SM400-SM570"."""
        joint = "-" if any(len(key) > 1 for key in self.study.grades) else ""
        return (
            joint.join(block.grade for block in design.blocks),
            joint.join(block.web_grade for block in design.blocks),
        )

    def where(self, finding: Finding) -> str:
        return f"block {finding.block}, x = {self.units.distance.show(finding.x)}"

    def _own_notices(self) -> list[Notice]:
        texts = []
        if self.broken:
            count = counted(len(self.broken), "candidate")
            texts.append(f"The search broke down for {count}, so a better design may exist.")
        if unconfirmed := self._unconfirmed_clauses():
            texts.append(
                "These rules bind on the design, and no source or published case has confirmed "
                f"the program's reading of them: {', '.join(unconfirmed)}. Compare them with the "
                "code's own text."
            )
        texts += buckling_warnings(self.verdict, self.units)
        return [Notice("warning", "", text) for text in texts]

    def _unconfirmed_clauses(self) -> list[str]:
        binding = [f for f in self.findings if f.ratio >= BINDING and not f.sized_to_pass]
        checks = (finding.check for finding in (self.governing, *binding))
        return list(dict.fromkeys(check.clause for check in checks if not check.confirmed))
