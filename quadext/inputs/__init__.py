"""The one doorway for users' values: a closed list of types, and a refusal by name for all else.

`scalars` and `tables` read through the `adapters`, `discovery` finds a field, and `operands`
answers in the kind that came. No adapter imports an optional library: whoever holds one of its
objects has done so already.
"""
