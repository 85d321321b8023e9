"""The fields that the conformance suite runs. To add one, add a line to a module's `FIELDS`."""

import importlib
import pkgutil

FIELDS = {
    label: build
    for module in pkgutil.iter_modules(__path__)
    for label, build in importlib.import_module(f"{__name__}.{module.name}").FIELDS.items()
}
