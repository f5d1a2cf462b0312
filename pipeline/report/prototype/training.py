"""A trained model's folder, with a report of its errors on bridges that it was not fitted to."""

from dataclasses import asdict
from pathlib import Path

import numpy as np
from rich.console import Console

from pipeline.files import write_all
from pipeline.prototype.storage import model_files, ranges_of
from pipeline.prototype.training import Training
from pipeline.prototype.trials import SEARCH_ALLOWANCE, errors_of, moment_errors
from pipeline.report import plots
from pipeline.report.json_out import FORMAT, json_text
from pipeline.report.page import program_version
from pipeline.report.plain import Fact, Figure, Opening, Part, parts_page, print_opening
from pipeline.report.tables import Cell, Column, Table
from pipeline.report.text import counted
from pipeline.report.units import COUNT, PERCENT, SYSTEMS, percent

MEAN_GOAL, WORST_GOAL = 0.005, 0.02
_ERRORS = Column("Mean error", PERCENT), Column("Worst error", PERCENT)


def write_results(training: Training, folder: Path) -> None:
    with plots.plotting():
        parts = [_left_out(training), _designs(training), _effects(training), _fit(training)]
    page = parts_page(_opening(training), [_ranges(training), *parts])
    files: dict[str, bytes | str] = {"report.html": page, "result.json": _json(training)}
    write_all(folder, files | model_files(training.model))


def print_summary(training: Training, console: Console) -> None:
    print_opening(_opening(training), console)


def _opening(training: Training) -> Opening:
    model = training.model
    accuracy, moments = model.accuracy, model.accuracy.moments
    good = moments.mean < MEAN_GOAL and moments.worst < WORST_GOAL
    goals = f"{MEAN_GOAL:.1%} on average and {WORST_GOAL:.0%} at worst"
    missed = (
        f"The moments miss the goal of {goals}. Designs are still verified on the shell model. "
        "Narrower ranges would give closer estimates."
    )
    reused = f"and {training.reused} read from stored results, in {training.seconds:.0f} s"
    return Opening(
        model.name,
        f"A prototype model under {model.family.longest.code}, for spans of "
        f"{model.family.spans.text}.",
        f"Trained. On {counted(accuracy.bridges, 'bridge')} left out of the fit, moments err by "
        f"{percent(moments.mean)} of their peak on average and {percent(moments.worst)} at worst",
        "good" if good else "doubtful",
        [
            Fact("Samples fitted", str(model.samples)),
            Fact("Designs solved on the shell model", str(training.shell_designs), reused),
            Fact("Error band of an estimate", f"±{percent(accuracy.band)}"),
        ],
        warnings=[] if good else [missed],
    )


def _ranges(training: Training) -> Part:
    rows = [(name.capitalize(), e.text) for name, e in training.model.family.extents.items()]
    return Part(
        "What the model covers",
        [
            Table([Column("Input"), Column("Range")], rows),
            "Anything outside these is refused. Prices, grades and the objective are free.",
        ],
    )


def _left_out(training: Training) -> Part:
    family, trials = training.model.family, training.left_out
    distance = SYSTEMS[family.longest.units].distance
    errors = [errors_of([moment_errors(trial.predicted, trial.solved)]) for trial in trials]
    longest = np.array([max(trial.bridge.study.bridge.spans) for trial in trials]) / distance.size
    title = "Error of the moments (% of their peak)"
    figure, (axes,) = plots.stacked([title], 190, distance.heading("Longest span"))
    keys = []
    for number, (name, goal) in enumerate((("mean", MEAN_GOAL), ("worst", WORST_GOAL))):
        colour = plots.colour(number)
        axes.plot(longest, [100 * getattr(e, name) for e in errors], "o", color=colour, ms=4)
        axes.axhline(100 * goal, color=colour, linewidth=0.7, linestyle="--")
        keys.append((name, colour))
    axes.set_ylim(bottom=0)
    caption = "Each bridge's errors over every load case and point. The goals are dashed."
    text = (
        "The fit never saw these bridges. Most have plates drawn at random, and the rest are the "
        "designs of the next section. Each was solved on the shell model."
    )
    return Part(
        "Bridges left out of the fit", [text, Figure(plots.finished(figure, keys), caption)]
    )


def _designs(training: Training) -> Part:
    family = training.model.family
    designed = [trial for trial in training.left_out if trial.solves + trial.reused]
    rows = [
        (
            family.spans_text(trial.bridge.study.bridge.spans),
            "no feasible design" if trial.gap is None else trial.gap,
            trial.miss,
            trial.solves + trial.reused,
            moment_errors(trial.predicted, trial.solved).max(),
        )
        for trial in sorted(designed, key=lambda trial: trial.bridge.study.bridge.length)
    ]
    columns = [
        Column("Spans"),
        Column("Estimate over verified", PERCENT),
        Column("Miss in its ratios", PERCENT),
        Column("Shell designs", COUNT),
        Column("Worst moment error", PERCENT),
    ]
    text = (
        "An estimate's error band is the greatest of these gaps and misses, plus "
        f"{SEARCH_ALLOWANCE:.0%} for what a full search may gain. If no design was feasible, the "
        "worst moment error stands in."
    )
    return Part("Estimates against verified designs", [Table(columns, rows), text])


def _effects(training: Training) -> Part:
    by_effect = training.model.accuracy.by_effect
    rows: list[list[Cell]] = [
        [*key.replace("_", " ").split("."), e.mean, e.worst] for key, e in by_effect.items()
    ]
    text = (
        "As a share of the effect's own peak in the same bridge. A peak counts as at least a "
        "quarter of the greatest under the same load, such as that of the envelope's other side."
    )
    return Part(
        "Errors by effect", [text, Table([Column("Effect"), Column("Case"), *_ERRORS], rows)]
    )


def _fit(training: Training) -> Part:
    rounds = [(count, errors.mean, errors.worst) for count, errors in training.rounds]
    return Part(
        "The fit",
        [
            "A beam model gives each effect, and a surface gives the shell model's correction to "
            "it. Samples were added where the moments of those left out in turn erred most:",
            Table([Column("Samples", COUNT), *_ERRORS], rounds),
            "Cross-validation then chose among polynomials and a Gaussian process:",
            Table([Column("Stage"), Column("Surface")], list(training.kinds.items())),
        ],
    )


def _json(training: Training) -> str:
    model = training.model
    return json_text(
        {
            "format": FORMAT,
            "kind": "prototype-training",
            "name": model.name,
            "code": model.family.longest.code,
            "version": program_version(),
            "ranges": ranges_of(model.family),
            "samples": model.samples,
            "errors": asdict(model.accuracy),
            "surfaces": training.kinds,
            "search": {
                "shell_designs": training.shell_designs,
                "reused": training.reused,
                "seconds": training.seconds,
            },
        }
    )
