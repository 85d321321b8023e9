"""The closed list: the libraries whose objects quadext knows."""

from __future__ import annotations

from functools import lru_cache
from importlib import import_module
from typing import Any

from quadext.inputs.adapters.base import Adapter

_ADAPTERS = {
    "sympy": "sympy_types",
    "numpy": "numpy_arrays",
    "pandas": "pandas_frames",
    "scipy": "scipy_sparse",
    "flint": "flint_types",
    "galois": "galois_arrays",
}
"""Each module loads on first use, so that plain lists never wait for SymPy or NumPy."""


def adapter_for(value: Any) -> Adapter:
    return _for_class(value.__class__)


@lru_cache(maxsize=256)
def _for_class(kind: type) -> Adapter:
    """The nearest known ancestor decides, as a galois array is also a NumPy one."""
    libraries = (str(ancestor.__module__).partition(".")[0] for ancestor in kind.__mro__)
    module = next((_ADAPTERS[name] for name in libraries if name in _ADAPTERS), None)
    if module is None:
        is_array = all(hasattr(kind, name) for name in ("__array__", "shape", "dtype"))
        module = "numpy_arrays" if is_array else "python_types"
    adapter: Adapter = import_module(f"quadext.inputs.adapters.{module}").ADAPTER
    return adapter


def type_name(value: object) -> str:
    """The name for a refusal, such as ``set`` or ``flint.arb``."""
    kind = type(value)
    library = str(kind.__module__).partition(".")[0]
    return kind.__name__ if library in ("builtins", "__main__") else f"{library}.{kind.__name__}"
