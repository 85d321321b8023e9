"""Expressions with symbols, roots and functions, and the function field that holds them."""

from quadext.discovery.functions.evaluator import FunctionEvaluator
from quadext.discovery.functions.planning import evaluator_for

__all__ = ["EVALUATOR", "evaluator_for"]

EVALUATOR = FunctionEvaluator
