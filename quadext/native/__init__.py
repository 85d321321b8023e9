"""Inner loops on plain arrays: the compiled ones of `_quadext`, or else their twins in NumPy.

`twins` states what each kernel does. Nothing here knows of `Field`, bounds or proofs.
"""

import os
from types import SimpleNamespace
from typing import TYPE_CHECKING

from quadext.errors import ArgumentError, QuadextWarning, warn
from quadext.keywords import checked

INTERFACE = 2
"""Raised with every change to what a kernel takes or gives, here and in ``module.cpp``."""


def _compiled() -> dict[str, dict[str, object]]:
    """The kernels for each instruction set that this processor has, the fastest first."""
    try:
        import _quadext
    except ImportError as error:
        if not isinstance(error, ModuleNotFoundError):
            _warn_of_fallback(f"did not load ({error})")
        return {}
    if _quadext.INTERFACE != INTERFACE:
        _warn_of_fallback("is from another version")
        return {}
    return {
        name: vars(_quadext) | vars(getattr(_quadext, name)) for name in _quadext.instruction_sets
    }


def _warn_of_fallback(cause: str) -> None:
    warn(
        f"quadext's compiled core {cause}, so the slower NumPy kernels run. Install quadext again, "
        "or set QUADEXT_BACKEND=numpy to silence this.",
        QuadextWarning,
    )


def backends() -> list[str]:
    """Those that can run here, the fastest first."""
    return [*_compiled(), "numpy"]


def load(name: str = "") -> SimpleNamespace:
    """The kernels of one back end, by default the fastest. `NAME` says which."""
    compiled = {} if name == "numpy" else _compiled()
    name = name or next(iter(compiled), "numpy")
    if name == "numpy":
        from quadext.native import twins  # It loads NumPy.

        found = vars(twins)
    elif name in compiled:
        found = compiled[name]
    else:
        raise ArgumentError(
            f"QUADEXT_BACKEND is {name!r:.60}, but what can run here is "
            + ", ".join([*compiled, "numpy"])
            + ("." if compiled else ". The others need a C++ compiler when quadext is installed.")
        )
    return SimpleNamespace(
        NAME=name, **{k: v for k, v in found.items() if k[0] != "_" and k != "NAME"}
    )


class _Chosen:
    """The kernels in use."""


class _Unchosen(_Chosen):
    """Chooses at the first use, so that a wrong setting fails a call and not an import."""

    def __getattr__(self, name: str) -> object:
        if name.startswith("_"):
            raise AttributeError(name)
        chosen = load(os.environ.get("QUADEXT_BACKEND", "").strip().lower())
        vars(self).update(vars(chosen))
        self.__class__ = _Chosen  # type: ignore[assignment]  # This hook would slow every lookup.
        return getattr(chosen, name)


if TYPE_CHECKING:
    from quadext.native import twins as kernels
else:
    kernels = _Unchosen()

__all__ = ["backend", "backends", "is_compiled", "kernels", "load"]


@checked
def backend() -> str:
    """Which kernels run: ``"avx2"``, ``"neon"``, ``"portable"`` or ``"numpy"``.

    All give the same results. The variable ``QUADEXT_BACKEND`` forces one, if it is set before the
    first computation. ``"numpy"`` is the slowest, and the only one that needs no compiler.

    >>> import quadext as qx
    >>> qx.backend() in ("avx2", "neon", "portable", "numpy")
    True
    """
    return kernels.NAME


def is_compiled() -> bool:
    return kernels.NAME != "numpy"
