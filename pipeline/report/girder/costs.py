"""The tables of a design's price: its items, break-even prices and the trade-off curve."""

from dataclasses import replace

from pipeline.girder.bill import Item
from pipeline.girder.break_even import Switch
from pipeline.report.girder.view import View
from pipeline.report.tables import Cell, Column, Table
from pipeline.report.units import CO2, COUNT, FIGURE, PERCENT, RATIO, Measure, Units


def breakdown(view: View) -> Table:
    """For both girders. Each quantity and rate is in its row's unit. The last row is the total."""
    bill = view.verdict.bill
    columns = [
        *map(Column, ("Item", "Grade")),
        Column("Quantity", FIGURE),
        Column("Unit"),
        Column("Rate", FIGURE),
        Column("Amount", Measure(decimals=view.money.decimals)),
        Column("Share", replace(PERCENT, decimals=1)),
        Column("CO2e", replace(CO2, decimals=2)),
        Column("Rate is"),
    ]

    def row(item: Item) -> list[Cell]:
        unit = measure_of(item, view.units)
        rate = None if item.rate is None else item.rate * unit.size
        share = (item.amount or 0) / bill.total_cost if bill.total_cost else None
        source = None if rate is None else "illustrative" if item.illustrative else "given"
        named: list[Cell] = [item.name.capitalize(), item.grade, item.quantity / unit.size]
        return [*named, unit.label, rate, item.amount, share, item.co2 or None, source]

    total: list[Cell] = ["Total", None, None, None, None, bill.total_cost, None, bill.co2, None]
    return Table(columns, [*map(row, bill.items), total])


def break_even(view: View) -> Table:
    price = view.price
    columns = [Column("Grade"), Column("Price", price)]
    columns += [Column("Below", price), Column("Then wins"), Column("Above", price)]

    def cells(switch: Switch | None) -> list[Cell]:
        return [switch.price, _ranked(view, switch)] if switch else [None, "no change"]

    rows = [[e.grade, e.price, *cells(e.below), *cells(e.above)] for e in view.break_even]
    return Table([*columns, Column("Then wins")], rows)


def break_even_lines(view: View) -> list[str]:
    """A sentence for each grade whose price can change the winner."""
    lines = []
    for entry in view.break_even:
        switches = [
            f"{side} {view.price.number(switch.price)}, {_ranked(view, switch)} wins"
            for side, switch in (("below", entry.below), ("above", entry.above))
            if switch
        ]
        if switches:
            lines.append("; ".join([f"{entry.grade} is {view.price.show(entry.price)}", *switches]))
    return lines


def _ranked(view: View, switch: Switch) -> str:
    return f"no. {switch.candidate + 1} ({view.name(view.candidates[switch.candidate].design)})"


def trade_off(view: View) -> Table:
    units, own = view.units, view.objective_name not in ("weight", "CO2")
    columns = [
        Column("Point", COUNT),
        Column("Grades"),
        Column("Depth", units.plate),
        Column(view.objective_title, view.objective),
        Column("Weight", units.weight),
        Column("CO2e", CO2),
        Column("Ratio", RATIO),
    ]
    rows: list[list[Cell]] = [
        [
            *(number, view.combination(point.design), point.design.web_depth),
            *(point.objective if own else None, point.weight, point.co2, point.max_ratio),
        ]
        for number, point in enumerate(view.trade_off, start=1)
    ]
    return Table(columns, rows).without_empty_columns()


def measure_of(item: Item, units: Units) -> Measure:
    length = units.distance
    area = Measure(f"{length.label}2", length.size**2)
    return {"t": units.weight, "mm": length, "mm2": area, "each": Measure("each")}[item.unit]
