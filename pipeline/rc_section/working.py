"""The resisting moment and the cost of a section, step by step."""

from checks.arrays import Real
from checks.rc_section import CREEP
from pipeline.rc_section.beam import Beam, Section
from pipeline.report.plain import Working


def shown(value: Real) -> str:
    """Six figures, so that a line can be followed on a calculator."""
    return f"{value:z,.0f}" if 1e5 <= abs(float(value)) < 1e13 else f"{value:z,.6g}"


def _line(formula: str, numbers: str, *values: Real) -> str:
    """The last value is the result."""
    return f"{formula} = {numbers.format(*map(shown, values))} = {shown(values[-1])}"


def strength_working(beam: Beam, section: Section) -> Working:
    rules, b, h = beam.rules, section.b, section.h
    concrete, steel, n = rules.allowable_concrete, rules.allowable_steel, rules.modular_ratio
    d, k, j, share = rules.depth(h), rules.k, rules.j, rules.compression_share
    first, balanced = rules.balanced_moment(b, h), rules.balanced_steel(b, h)
    tension, compression = section.tension_steel, section.compression_steel
    cover, stress, resists = (
        rules.cover_compression,
        rules.compression_stress(h),
        section.resisting_moment,
    )
    lines = [
        _line("d = h − d″", "{} − {}", h, rules.cover_tension, d),
        _line("k = n σc / (n σc + σs)", "{0} × {1} / ({0} × {1} + {2})", n, concrete, steel, k),
        _line("j = 1 − k/3", "1 − {}/3", k, j),
        _line("M1 = σc k j b d² / 2", "{} × {} × {} × {} × {}² / 2", concrete, k, j, b, d, first),
        _line(
            "As1 = k σc b d / (2 σs)",
            "{} × {} × {} × {} / (2 × {})",
            k,
            concrete,
            b,
            d,
            steel,
            balanced,
        ),
        _line("As = As1 / (1 − ρ)", "{} / (1 − {})", balanced, share, tension),
    ]
    if share:
        limited = "min(max({0} × {1} × ({2} − {3}/{4}) / (1 − {2}), 0), {1})"
        formula = "σs′ = min(max(2 σs (k − d′/d) / (1 − k), 0), σs)"
        couple = first, compression, stress, d, cover, resists
        lines += [
            _line("As′ = ρ As", "{} × {}", share, tension, compression),
            _line(formula, limited, CREEP, steel, k, cover, d, stress),
            _line("Mr = M1 + As′ σs′ (d − d′)", "{} + {} × {} × ({} − {})", *couple),
        ]
    else:
        lines.append(f"Mr = M1 = {shown(resists)}, as there is no compression steel")
    aspects = f", within {shown(beam.min_aspect)} and {shown(beam.max_aspect)}"
    lines += [
        _line("M / Mr", "{} / {}", beam.moment, resists, beam.moment / resists) + " ≤ 1",
        _line("h / b", "{} / {}", h, b, h / b) + aspects,
    ]
    return Working(lines)


def cost_working(beam: Beam, section: Section) -> Working:
    b, h, rates = section.b, section.h, beam.rates
    steel, concrete, formwork = beam.costs(b, h)
    areas = section.tension_steel, section.compression_steel
    return Working(
        [
            _line("Steel: (As + As′) Cs", "({} + {}) × {}", *areas, rates.steel, steel),
            _line("Concrete: b h Cc", "{} × {} × {}", b, h, rates.concrete, concrete),
            _line("Formwork: (b + 2h) Cf", "({} + 2 × {}) × {}", b, h, rates.formwork, formwork),
            _line("Cost", "{} + {} + {}", steel, concrete, formwork, section.cost),
        ]
    )
