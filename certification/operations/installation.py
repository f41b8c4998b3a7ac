"""Bring an installation to the point where it can serve."""

import logging

from django.conf import settings
from django.core.management import call_command
from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.models import Model
from django.utils import timezone

from calculations.errors import Refusal
from certification.accounts.models import User
from certification.evidence.actions import catch_up, start_rules_check
from certification.jobs import broker, mail
from certification.operations.models import Demonstration
from certification.operations.secrets import notices
from certification.organizations.models import Organization
from certification.reports.actions import apply_new_rules
from certification.signing import authority

logger = logging.getLogger(__name__)


def prepare() -> None:
    """Make or upgrade the tables, check the signing key, and apply new rules. Safe to run at every start."""
    settings.HOME.mkdir(parents=True, exist_ok=True, mode=0o700)
    require_matching_data()
    migrate()
    if settings.DEMO:
        Demonstration.objects.get_or_create(pk=1)
    broker.prepare()
    for notice in notices(settings.SECRET_SOURCES):
        logger.warning(notice)
    authority.prepare()
    mail.release_kept()
    apply_new_rules()
    catch_up()
    start_rules_check()


def migrate() -> None:
    if _migrations_pending():
        call_command("migrate", interactive=False, verbosity=0)


def require_ready() -> None:
    """For a process that is started on its own, and must not race others to change the tables."""
    require_matching_data()
    if _migrations_pending():
        raise Refusal("The database is not set up for this version. Run “reliefcert prepare” first.")


def require_matching_data() -> None:
    is_demo = has_rows(Demonstration)
    where = "Point RELIEFCERT_HOME, and DATABASE_URL if it is set, at another place."
    if settings.DEMO and not is_demo and (has_rows(User) or has_rows(Organization)):
        raise Refusal(f"This installation holds real records, so the demo will not run on it. {where}")
    if is_demo and not settings.DEMO:
        raise Refusal(f"This installation holds the demo's example records, so it cannot serve real ones. {where}")


@transaction.atomic
def load_examples() -> None:
    """All or nothing, so that a first run that was interrupted can simply be repeated."""
    call_command("load_demo")
    Demonstration.objects.update(loaded_at=timezone.now())


def has_examples() -> bool:
    return Demonstration.objects.exclude(loaded_at=None).exists()


def has_rows(model: type[Model]) -> bool:
    return _has_table(model) and model._base_manager.exists()


def require_table(model: type[Model]) -> None:
    if not _has_table(model):
        raise Refusal(f"There is no installation in {settings.HOME}. Check RELIEFCERT_HOME and DATABASE_URL.")


def _has_table(model: type[Model]) -> bool:
    return model._meta.db_table in connection.introspection.table_names()


def _migrations_pending() -> bool:
    executor = MigrationExecutor(connection)
    return bool(executor.migration_plan(executor.loader.graph.leaf_nodes()))
