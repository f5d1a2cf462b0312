"""Build a check's working at one point, and redo its arithmetic."""

import ast
import math
import operator
from collections.abc import Callable, Mapping, Sequence

import numpy as np

from checks.arrays import Index, Mask, Real
from checks.check import Dimension, Term, Working

# The dimension and meaning of each symbol that a code's formulas use.
Glossary = Mapping[str, tuple[Dimension, str]]

_OPERATORS: Mapping[type[ast.operator], Callable[[float, float], float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: math.pow,
}
_FUNCTIONS: Mapping[str, Callable[..., float]] = {
    "sqrt": math.sqrt,
    "min": min,
    "max": max,
    "abs": abs,
}


def at(value: Real | Index | Mask, point: int) -> float:
    """One girder's value at a point, from a scalar or an array over the points."""
    array = np.asarray(value)
    return float(array.item() if array.size == 1 else array[..., point].item())


def working_at(
    point: int,
    steps: Sequence[str],
    values: Mapping[str, Real],
    glossary: Glossary,
    load: str = "",
    envelopes: Sequence[str] = (),
) -> Working:
    """The working at a point, with a number for every input and every step.

    Values that the steps do not read are left out, as are steps that do not lead to `demand` or
    `capacity`, so several checks can share one table of values and one list of steps.
    """
    kept, needed = _leading_to(steps, {"demand", "capacity"})
    inputs = {
        symbol: Term(at(value, point)) for symbol, value in values.items() if symbol in needed
    }
    numbers = evaluate(Working(kept, inputs))
    terms = {name: Term(number, *glossary.get(name, ("", ""))) for name, number in numbers.items()}
    return Working(kept, terms, load, tuple(envelopes))


def evaluate(working: Working) -> dict[str, float]:
    """Every symbol's value, with the steps worked afresh from the inputs."""
    steps = [_parse(step) for step in working.steps]
    derived = {symbol for symbol, _ in steps}
    known = {name: at(term.value, 0) for name, term in working.terms.items() if name not in derived}
    for symbol, expression in steps:
        known[symbol] = _value(expression, known)
    return known


def _leading_to(steps: Sequence[str], goals: set[str]) -> tuple[tuple[str, ...], set[str]]:
    """The steps that the goals depend on, and the inputs of those steps."""
    needed, kept = set(goals), []
    for step in reversed(steps):
        symbol, expression = _parse(step)
        if symbol in needed:
            needed.remove(symbol)
            needed |= {node.id for node in ast.walk(expression) if isinstance(node, ast.Name)}
            kept.append(step)
    return tuple(reversed(kept)), needed


def _parse(step: str) -> tuple[str, ast.expr]:
    symbol, _, expression = step.partition("=")
    return symbol.strip(), ast.parse(expression.strip().replace("^", "**"), mode="eval").body


def _value(node: ast.expr, known: Mapping[str, float]) -> float:
    match node:
        case ast.Constant(value=int() | float() as number):
            return float(number)
        case ast.Name(id="pi"):
            return math.pi
        case ast.Name(id=symbol):
            if symbol not in known:
                raise ValueError(f"the working uses {symbol}, which it does not define")
            return known[symbol]
        case ast.UnaryOp(op=ast.USub(), operand=operand):
            return -_value(operand, known)
        case ast.BinOp(left=left, op=op, right=right) if type(op) in _OPERATORS:
            return _OPERATORS[type(op)](_value(left, known), _value(right, known))
        case ast.Call(func=ast.Name(id=name), args=arguments, keywords=[]) if name in _FUNCTIONS:
            return _FUNCTIONS[name](*(_value(argument, known) for argument in arguments))
    raise ValueError(f"a working cannot hold {ast.unparse(node)}")
