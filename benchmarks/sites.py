"""The installations that are measured. Each register is built once, when it is first asked for."""

import os
import sys
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from functools import cached_property

from django.conf import settings
from django.db import connection

from benchmarks import register
from certification.operations.installation import prepare
from certification.register.models import Certification
from certification.testruns.models import Run
from tests.harness.installation import Installation, connected_to
from tests.harness.processes import answer, free_port, wait_until
from tests.harness.servers import Postgres

USUAL_COMPANIES = 200
CERTIFICATIONS_A_COMPANY = 10


@dataclass(frozen=True)
class Site:
    name: str
    database: str
    """Empty in the embedded mode."""
    url: str
    cast: register.Cast

    @contextmanager
    def opened(self) -> Iterator[Installation]:
        """This process is connected to its database, and whatever is started is stopped at the end."""
        variables = {"DATABASE_URL": self.url} if self.database else {"DATABASE_URL": "", "REDIS_URL": ""}
        installation = Installation(os.environ | variables, cold=True)
        try:
            with connected_to(self.url):
                yield installation
        finally:
            for process in installation.processes:
                process.stop()
                sys.stderr.writelines(line for line in process.log.splitlines(True) if '"level": ' in line)


class Sites:
    def __init__(self, postgres: Postgres, companies: int = USUAL_COMPANIES) -> None:
        self.postgres, self.companies = postgres, companies

    @cached_property
    def usual(self) -> Site:
        return self._on_postgres("usual size", "usual", self.companies)

    @cached_property
    def tenfold(self) -> Site:
        return self._on_postgres("ten times", "tenfold", 10 * self.companies)

    @cached_property
    def bare(self) -> Site:
        """With a few companies and no design."""
        return self._on_postgres("no designs", "bare", 20, designs=False)

    @cached_property
    def embedded(self) -> Site:
        url = f"sqlite:///{settings.HOME / 'reliefcert.sqlite3'}"
        return Site("embedded", "", url, _build(url, self.companies, designs=True))

    @contextmanager
    def copy_of(self, site: Site) -> Iterator[Site]:
        """For a part that writes, so that no part depends on those before it."""
        self.postgres.execute(f"CREATE DATABASE scratch TEMPLATE {site.database} STRATEGY FILE_COPY")
        try:
            yield Site(site.name, "scratch", self.postgres.url("scratch"), site.cast)
        finally:
            self.postgres.execute("DROP DATABASE scratch WITH (FORCE)")

    def _on_postgres(self, name: str, database: str, companies: int, *, designs: bool = True) -> Site:
        self.postgres.execute(f"CREATE DATABASE {database}")
        url = self.postgres.url(database)
        return Site(name, database, url, _build(url, companies, designs=designs))


def serve(installation: Installation, command: str, *options: object, **variables: str) -> int:
    """Start ``web`` or ``serve``, and give its port."""
    port = free_port()
    process = installation.start(command, "--port", port, *options, **variables)
    wait_until(lambda: answer(f"http://127.0.0.1:{port}/healthz") == 200, "the portal", process)
    return port


def _build(url: str, companies: int, *, designs: bool) -> register.Cast:
    started = time.perf_counter()
    with connected_to(url), closing(connection.cursor()) as cursor:
        prepare()
        if connection.vendor == "postgresql":
            cursor.execute("SET session_replication_role = replica")  # no foreign key is checked; the tests do that
        cast = register.add_companies(companies)
        if designs:
            register.add_designs(cast, register.stories_for(cast, CERTIFICATIONS_A_COMPANY * companies))
        if connection.vendor == "postgresql":
            cursor.execute("VACUUM ANALYZE")  # as autovacuum would have by the time a register is this large
        size = (
            f"{companies:,} companies, {Certification.objects.count():,} certifications, {Run.objects.count():,} runs"
        )
        print(f"Built {size} on {connection.display_name} in {time.perf_counter() - started:.0f} s", file=sys.stderr)
    return cast
