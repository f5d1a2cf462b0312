"""What the shell model's buckling factors say that the code's checks do not."""

from collections.abc import Iterator

from pipeline.girder.outcome import Verdict
from pipeline.report.units import Units, ratio_text

# The default mesh overestimates a local factor by up to about this much (docs/verification.md).
LOCAL_OVERESTIMATE = 1.6
SYSTEM_CLAUSE = "6.10.3.4.2"


def buckling_warnings(verdict: Verdict, units: Units) -> Iterator[str]:
    if verdict.buckling is None:
        return
    modes = verdict.buckling.modes
    low = (m for m in modes if m.factor < (LOCAL_OVERESTIMATE if m.kind == "local" else 1))
    if mode := next(low, None):
        coarse = " The default mesh overestimates such a factor: raise [mesh] refinement to see."
        yield (
            f"The shell model of the bare steel buckles at {ratio_text(mode.factor)} times the wet "
            f"deck's load ({mode.kind}, x = {units.distance.show(mode.x)})."
            + (coarse if mode.kind == "local" else "")
        )
    system = next((mode for mode in modes if mode.kind == "system"), None)
    check = next((check for check in verdict.checks if check.clause == SYSTEM_CLAUSE), None)
    if system and check:
        ratio = float(check.ratio.max())
        by_shell = ratio * verdict.buckling.formula_factor / system.factor
        if ratio <= 1 < by_shell:
            yield (
                f"The two girders pass the system buckling formula of {SYSTEM_CLAUSE} with a ratio "
                f"of {ratio_text(ratio)}, but the shell model finds them weaker than the formula "
                f"does. With its factor the ratio would be {ratio_text(by_shell)}. Brace them in "
                "plan for the pour, or stiffen the cross beams."
            )
