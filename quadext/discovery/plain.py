"""Expressions in a ground that knows only numbers, its own names and arithmetic."""

from quadext.discovery.evaluation import Evaluator

EVALUATOR = Evaluator
