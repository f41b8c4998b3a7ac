"""One object for each method of certification. Everything else asks it, and never which method it is.

Every module of this package is loaded, so a new method is one new file with one ``@register`` class.

>>> procedure_for("slope").symbol
'W/P'
"""

import pkgutil
from importlib import import_module

from calculations.methods.bands import Band
from calculations.methods.procedure import Covers, Plot, Procedure
from calculations.methods.registry import method_choices, procedure_for, procedures, register, unregister

__all__ = [
    "Band",
    "Covers",
    "Plot",
    "Procedure",
    "method_choices",
    "procedure_for",
    "procedures",
    "register",
    "unregister",
]

for _module in pkgutil.iter_modules(__path__, f"{__name__}."):
    import_module(_module.name)
