"""Write a backup."""

import hashlib
import os
import tempfile
from collections.abc import Iterator
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

from django.conf import settings
from django.db import connection
from django.db.migrations.loader import MigrationLoader
from django.utils import timezone

from calculations.errors import Refusal
from certification.audit import trail
from certification.files.models import StoredFile
from certification.operations import installation
from certification.operations.backups import keys, layout, tables
from certification.operations.backups.layout import Manifest


def write_backup(target: Path) -> tuple[Path, Manifest, list[str]]:
    """Also gives the faults of stored files. They do not stop it: the rest is then all the more worth keeping."""
    installation.require_table(StoredFile)
    if target.is_dir():
        target /= f"reliefcert-{timezone.now():%Y%m%dT%H%M%SZ}.zip"
    if target.exists():
        raise Refusal(f"{target} exists already, and a backup never replaces a file.")
    if not target.parent.is_dir():
        raise Refusal(f"The folder {target.parent} does not exist.")
    with tempfile.TemporaryDirectory(dir=target.parent, suffix=".part") as folder:
        draft = Path(folder) / target.name
        draft.touch(0o600)
        with draft.open("wb") as output:
            with ZipFile(output, "w", ZIP_DEFLATED, compresslevel=1, strict_timestamps=False) as archive:
                manifest, faults = _fill(archive)
            output.flush()
            os.fsync(output.fileno())
        draft.replace(target)
    return target, manifest, faults


def _fill(archive: ZipFile) -> tuple[Manifest, list[str]]:
    """A file is on disk before its row and never changes, so the files of a snapshot can be copied afterwards."""
    migrations = _applied_migrations()
    with tables.snapshot():
        made_at, head, rows = timezone.now().isoformat(timespec="seconds"), trail.head(), {}
        for label, model in tables.models_at(migrations).items():
            with archive.open(layout.table_member(label), "w", force_zip64=True) as member:
                rows[label] = tables.dump(model, member)
        paths = list(StoredFile.objects.order_by("path").values_list("path", flat=True).distinct())
    faults = list(_add_files(archive, paths))
    secrets_left_out = keys.left_out()
    for key in keys.key_files(without=secrets_left_out):
        archive.write(key, layout.HOME + key.relative_to(settings.HOME).as_posix())
    left_out = [secret.variable for secret in secrets_left_out]
    manifest = Manifest(
        made_at, [list(one) for one in migrations], rows, len(paths), head.number, head.digest, left_out
    )
    archive.writestr(layout.MANIFEST, manifest.to_json())
    return manifest, faults


def _applied_migrations() -> list[tables.Migration]:
    loader = MigrationLoader(connection)
    known = {*loader.graph.nodes, *(one for squashed in loader.replacements.values() for one in squashed.replaces)}
    if set(loader.applied_migrations) - known:
        raise Refusal("The database is of a later ReliefCert than this one. Make the backup with that version.")
    return sorted(set(loader.applied_migrations) & set(loader.graph.nodes))


def _add_files(archive: ZipFile, paths: list[str]) -> Iterator[str]:
    for path in paths:
        try:
            data = (settings.FILES_ROOT / path).read_bytes()
        except OSError as error:
            yield f"The stored file {path} is not in the backup, since it cannot be read ({error.strerror})."
            continue
        archive.writestr(f"{layout.HOME}files/{path}", data)
        if hashlib.sha256(data).hexdigest() != Path(path).stem:
            yield f"The stored file {path} was altered: it does not match its hash."
