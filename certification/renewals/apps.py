from django.apps import AppConfig
from django.core.exceptions import ImproperlyConfigured

from calculations.editions import EDITIONS
from calculations.errors import Refusal


class RenewalsConfig(AppConfig):
    name = "certification.renewals"

    def ready(self) -> None:
        from certification.renewals.rules import term_rules

        try:
            for edition in EDITIONS:
                term_rules(edition)
        except Refusal as refusal:
            raise ImproperlyConfigured(f"RELIEFCERT_TERM_YEARS, RELIEFCERT_RENEWAL_MONTHS: {refusal}") from refusal
