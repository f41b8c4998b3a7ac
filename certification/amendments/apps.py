import pkgutil
from importlib import import_module

from django.apps import AppConfig


class AmendmentsConfig(AppConfig):
    name = "certification.amendments"

    def ready(self) -> None:
        """Load every file in ``kinds/``, so that a new kind is one new file."""
        kinds = import_module(f"{self.name}.kinds")
        for module in pkgutil.iter_modules(kinds.__path__, f"{kinds.__name__}."):
            import_module(module.name)
