"""Fill an empty installation from a backup."""

import zlib
from collections.abc import Iterator
from pathlib import Path
from zipfile import BadZipFile, ZipFile

from django.conf import settings
from django.core.management.color import no_style
from django.db import DataError, IntegrityError, connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.models import Model

from calculations.errors import Refusal
from certification.files.store import write_durably
from certification.operations import installation
from certification.operations.backups import layout, tables
from certification.operations.backups.layout import Manifest
from certification.operations.secrets import SECRETS


def restore_backup(path: Path) -> Manifest:
    """The rows go in all or not at all, in the shape that they had. The tables are then brought up to date."""
    with _open(path) as archive:
        manifest = _manifest(archive)
        migrations = [(app, name) for app, name in manifest.migrations]
        executor = MigrationExecutor(connection)
        _require_room(archive, executor, migrations)
        executor.migrate(migrations, plan=_plan(executor, migrations))
        with transaction.atomic():
            _load(archive, manifest, tables.models_at(migrations))
            for member, place in _home_members(archive):
                write_durably(place, archive.read(member))
            _drop_other_marks(archive)
    installation.migrate()
    return manifest


def _open(path: Path) -> ZipFile:
    try:
        return ZipFile(path)
    except BadZipFile as error:
        raise Refusal(f"{path} is not a backup, or was cut short. Nothing was restored.") from error


def _manifest(archive: ZipFile) -> Manifest:
    try:
        if damaged := archive.testzip():
            raise Refusal(f"The backup is damaged at {damaged}. Nothing was restored.")
        manifest = Manifest.from_json(archive.read(layout.MANIFEST))
        for label in manifest.rows:
            archive.getinfo(layout.table_member(label))
    except Refusal:
        raise
    except (KeyError, TypeError, ValueError, EOFError, zlib.error) as error:
        raise Refusal("The archive is damaged, or is not a ReliefCert backup. Nothing was restored.") from error
    return manifest


def _require_room(archive: ZipFile, executor: MigrationExecutor, migrations: list[tables.Migration]) -> None:
    loader = executor.loader
    if unknown := sorted(set(migrations) - set(loader.graph.nodes)):
        raise Refusal(f"The backup is of a later ReliefCert than this one (it needs {'.'.join(unknown[0])}).")
    is_ahead = (set(loader.applied_migrations) & set(loader.graph.nodes)) - set(migrations)
    if is_ahead or any(installation.has_rows(model) for model in tables.models_at(migrations).values()):
        raise Refusal("The database is in use already. Restore into a new one, before the portal is first started.")
    if Path(settings.SIGNING_ROOTS_FILE).exists() and any(
        _replaces_a_key(archive, *one) for one in _home_members(archive)
    ):
        raise Refusal(f"{settings.HOME} holds the keys of another installation. Set RELIEFCERT_HOME to a new folder.")


def _replaces_a_key(archive: ZipFile, member: str, place: Path) -> bool:
    is_key = layout.KEY_FILE.fullmatch(member.removeprefix(layout.HOME))
    return bool(is_key) and place.exists() and place.read_bytes() != archive.read(member)


def _plan(executor: MigrationExecutor, migrations: list[tables.Migration]) -> list:
    """Forwards only. Given a migration that is applied already as a target, Django would undo those after it."""
    everything = executor.migration_plan(executor.loader.graph.leaf_nodes())
    return [step for step in everything if (step[0].app_label, step[0].name) in migrations]


def _load(archive: ZipFile, manifest: Manifest, models: dict[str, type[Model]]) -> None:
    for label, expected in manifest.rows.items():
        try:
            with archive.open(layout.table_member(label)) as lines:
                count = tables.load(models[label], lines)
        except (DataError, IntegrityError) as error:
            raise Refusal(f"This database cannot take a row of {label} ({error}). Nothing was restored.") from error
        if count != expected:
            raise Refusal(f"The backup has {count} rows of {label} and should have {expected}. Nothing was restored.")
    with connection.cursor() as cursor:
        for statement in connection.ops.sequence_reset_sql(no_style(), list(models.values())):
            cursor.execute(statement)


def _drop_other_marks(archive: ZipFile) -> None:
    """The restored installation must read its secrets as it did when the backup was made."""
    for secret in SECRETS:
        if layout.HOME + secret.mark not in archive.namelist():
            (settings.HOME / secret.mark).unlink(missing_ok=True)


def _home_members(archive: ZipFile) -> Iterator[tuple[str, Path]]:
    """Only names of the two known forms, so that nothing is ever written outside the home."""
    for member in archive.namelist():
        name = member.removeprefix(layout.HOME)
        if member != name and (layout.STORED_FILE.fullmatch(name) or layout.KEY_FILE.fullmatch(name)):
            yield member, settings.HOME / name
