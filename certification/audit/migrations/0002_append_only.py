"""Make the database itself refuse to change the trail.

SQLite drops a table's triggers when a migration rebuilds it, so a later change to Entry must create them again.
"""

from typing import Any

from django.db import migrations

CONTENT = "id, at, action, subject_type, subject_id, subject_name, actor_id, actor_name, details"
MESSAGE = "'The audit trail is append-only.'"
ABORT = f"BEGIN SELECT RAISE(ABORT, {MESSAGE}); END"
REFUSE = "EXECUTE FUNCTION audit_refuse()"
STATEMENTS = {
    "sqlite": [
        f"CREATE TRIGGER audit_no_change BEFORE UPDATE OF {CONTENT} ON audit_entry {ABORT}",
        f"CREATE TRIGGER audit_no_relink BEFORE UPDATE ON audit_entry WHEN OLD.number IS NOT NULL {ABORT}",
        f"CREATE TRIGGER audit_no_delete BEFORE DELETE ON audit_entry {ABORT}",
        # OR REPLACE deletes the row in its way without firing the trigger above.
        f"CREATE TRIGGER audit_no_replace BEFORE INSERT ON audit_entry WHEN EXISTS (SELECT 1 FROM audit_entry WHERE id = NEW.id OR number = NEW.number) {ABORT}",
        f"CREATE TRIGGER audit_no_displace BEFORE UPDATE ON audit_entry WHEN EXISTS (SELECT 1 FROM audit_entry WHERE number = NEW.number) {ABORT}",
    ],
    "postgresql": [
        f"CREATE FUNCTION audit_refuse() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RAISE integrity_constraint_violation USING MESSAGE = {MESSAGE}; END $$",
        f"CREATE TRIGGER audit_no_change BEFORE UPDATE OF {CONTENT} OR DELETE OR TRUNCATE ON audit_entry {REFUSE}",
        f"CREATE TRIGGER audit_no_relink BEFORE UPDATE ON audit_entry FOR EACH ROW WHEN (OLD.number IS NOT NULL) {REFUSE}",
    ],
}


def create_triggers(apps: Any, schema_editor: Any) -> None:
    for statement in STATEMENTS[schema_editor.connection.vendor]:
        schema_editor.execute(statement)


class Migration(migrations.Migration):
    dependencies = [("audit", "0001_initial")]
    operations = [migrations.RunPython(create_triggers)]
