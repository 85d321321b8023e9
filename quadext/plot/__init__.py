"""Pictures of towers, subfields, recursions, counts and tables, on matplotlib.

Each function returns a figure, which shows itself in a notebook and has `savefig`. None of them
uses pyplot or changes matplotlib's settings.
"""

try:
    import matplotlib  # noqa: F401
except ImportError as missing:
    raise ImportError(
        "quadext.plot needs matplotlib. Install it with: pip install 'quadext[plot]'"
    ) from missing

from quadext.plot.canvas import Picture
from quadext.plot.costs import counts, recursion
from quadext.plot.diagrams import subfields, tower
from quadext.plot.operation_tables import tables

__all__ = ["Picture", "counts", "recursion", "subfields", "tables", "tower"]
