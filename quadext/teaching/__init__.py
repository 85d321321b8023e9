"""Worked steps of inversions and products, and the helpers that the notebooks use."""

from quadext.teaching.exercises import Verdict, check
from quadext.teaching.explanation import Explanation, explain
from quadext.teaching.showing import equation, polynomial, table

__all__ = ["Explanation", "Verdict", "check", "equation", "explain", "polynomial", "table"]
