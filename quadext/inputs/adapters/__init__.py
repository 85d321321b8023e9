"""The closed list: the libraries whose objects quadext knows."""

from functools import lru_cache

from quadext.inputs.adapters.base import Adapter
from quadext.inputs.adapters.python_types import PythonAdapter


def adapter_for(value: object) -> Adapter:
    kind: type = value.__class__
    return _for_class(kind)


@lru_cache(maxsize=256)
def _for_class(kind: type) -> Adapter:
    """The nearest known ancestor decides, as a galois array is also a NumPy one."""
    libraries = [str(ancestor.__module__).partition(".")[0] for ancestor in kind.__mro__]
    if all(hasattr(kind, name) for name in ("__array__", "shape", "dtype")):
        libraries.append("numpy")
    return next(filter(None, map(_for_library, libraries)), PythonAdapter())


def _for_library(name: str) -> Adapter | None:
    """Each loads on first use, so that plain lists never wait for SymPy or NumPy."""
    adapter: type[Adapter]
    match name:
        case "sympy":
            from quadext.inputs.adapters.sympy_types import SymPyAdapter as adapter
        case "numpy":
            from quadext.inputs.adapters.numpy_arrays import NumPyAdapter as adapter
        case "pandas":
            from quadext.inputs.adapters.pandas_frames import PandasAdapter as adapter
        case "scipy":
            from quadext.inputs.adapters.scipy_sparse import SparseAdapter as adapter
        case "flint":
            from quadext.inputs.adapters.flint_types import FlintAdapter as adapter
        case "galois":
            from quadext.inputs.adapters.galois_arrays import GaloisAdapter as adapter
        case _:
            return None
    return adapter()
