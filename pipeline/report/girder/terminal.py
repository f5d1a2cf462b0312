"""The summary that a command prints."""

from dataclasses import replace

from rich.console import Console

from pipeline.girder.outcome import Outcome
from pipeline.report.girder import costs, tables
from pipeline.report.girder.view import View
from pipeline.report.page import REVIEW
from pipeline.report.tables import Table
from pipeline.report.terminal import print_line, print_table
from pipeline.report.units import CO2, percent, ratio_text, significant

MOST_RANKED = 40


def print_summary(outcome: Outcome, console: Console) -> None:
    """The verdict comes after the ranking, where it stays on the screen."""
    view = View(outcome)
    print_line(console, view.study.name, "bold")
    print_line(console, view.code.title)
    console.print()
    if outcome.search and not (view.prototype and view.prototype.compared):
        _print_ranking(view, console)
    _print_costs(view, console)
    print_line(console, view.headline, "bold green" if view.feasible else "bold red")
    console.print()
    print_table(console, tables.plates(view))
    console.print()
    for label, text in _facts(view):
        print_line(console, text, label=label)
    _print_troubles(view, console)
    print_line(console, REVIEW)


def _print_ranking(view: View, console: Console) -> None:
    ranking = tables.ranking(view)
    print_table(console, replace(ranking, rows=ranking.rows[:MOST_RANKED]))
    if len(ranking.rows) > MOST_RANKED:
        print_line(console, f"and {len(ranking.rows) - MOST_RANKED} more in candidates.csv")
    console.print()


def _print_costs(view: View, console: Console) -> None:
    if view.trade_off:
        print_line(console, view.trade_off_title, "bold")
        print_table(console, costs.trade_off(view))
        console.print()
    if "total-cost" in view.study.objective:
        bill = costs.breakdown(view)  # up to the amounts, which is what fits
        print_table(console, Table(bill.columns[:6], [row[:6] for row in bill.rows]))
        console.print()


def _facts(view: View) -> list[tuple[str, str]]:
    verdict, units, worst = view.verdict, view.units, view.governing
    mirrored = "; the blocks are mirrored about the middle" if view.study.symmetric else ""
    facts = [("Web depth", units.plate.show(verdict.design.web_depth) + mirrored)]
    if verdict.material_cost is not None:
        facts.append(("Material cost", view.money.show(verdict.material_cost)))
    if verdict.bill.total_cost is not None:
        rates = ", at illustrative rates" if view.illustrative else ""
        facts.append(("Total cost", view.money.show(verdict.bill.total_cost) + rates))
    facts += [
        ("CO2e", f"{CO2.show(verdict.bill.co2)} for all the steel"),
        ("Weight", f"{units.weight.show(verdict.weight)} of webs and flanges"),
        ("Governing check", f"{worst.title}, ratio {ratio_text(worst.ratio)}"),
    ]
    if verdict.buckling and verdict.buckling.modes:
        mode = verdict.buckling.modes[0]
        formula = significant(verdict.buckling.formula_factor, 3)
        text = f"{significant(mode.factor, 3)} ({mode.kind}); system formula {formula}"
        facts.append(("Buckling factor, wet deck", text))
    if view.prototype:
        facts.append(("Prototype", view.prototype_text))
    if view.runner_up:
        margin = f" ({percent(view.margin(view.second))})" if view.second else ""
        facts.append(("Second", view.runner_up + margin))
    return facts + [("Break-even", line) for line in costs.break_even_lines(view)]


def _print_troubles(view: View, console: Console) -> None:
    for name, ratio in view.failures:
        print_line(console, f"{name}, ratio {ratio_text(ratio)}", "bold red", "Fails")
    for name, cause in view.broken:
        print_line(console, f"{name}: {cause}", "bold red", "Broke down")
    for notice in view.notices:
        text = f"{notice.text} ({notice.clause})" if notice.clause else notice.text
        style = "dim" if notice.level == "note" else "bold yellow"
        print_line(console, text, style, notice.level.capitalize())
