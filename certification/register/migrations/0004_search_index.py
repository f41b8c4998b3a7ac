"""On PostgreSQL, index the search text by trigrams. Without that index a search is the same, but reads every row."""

from typing import Any

from django.db import migrations

POSSIBLE = """
    SELECT FROM pg_available_extensions WHERE name = 'pg_trgm'
    AND (installed_version IS NOT NULL OR has_database_privilege(current_database(), 'CREATE'))
"""
# With no pending list, a new entry is found as quickly as an old one.
INDEX = "CREATE INDEX certifications_by_text ON register_certification USING gin (search_text gin_trgm_ops) WITH (fastupdate = off)"


def create_index(apps: Any, schema_editor: Any) -> None:
    if schema_editor.connection.vendor == "postgresql":
        with schema_editor.connection.cursor() as cursor:
            cursor.execute(POSSIBLE)
            if cursor.rowcount:
                cursor.execute("CREATE EXTENSION IF NOT EXISTS pg_trgm")
                cursor.execute(INDEX)


class Migration(migrations.Migration):
    dependencies = [("register", "0003_indexes")]
    operations = [migrations.RunPython(create_index)]
