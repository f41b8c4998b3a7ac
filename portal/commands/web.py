"""``reliefcert web``: the pages and the API, served by gunicorn."""

import os
from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.wsgi import get_wsgi_application
from django.db import connection
from django.urls import get_resolver
from gunicorn.app.base import BaseApplication

from portal.launcher import add_address_options, require_free
from portal.startup import in_sentences, settle, start_process


class Server(BaseApplication):
    def __init__(self, **options: Any) -> None:
        self.options = options
        super().__init__()

    def load_config(self) -> None:
        for name, value in self.options.items():
            self.cfg.set(name, value)

    def load(self) -> Any:
        get_resolver().check()  # imports every view once, before the processes are forked
        connection.close()
        application = get_wsgi_application()
        settle()
        return application


@in_sentences
def main(arguments: list[str]) -> int:
    parser = ArgumentParser(prog="reliefcert web", description="Serve the pages and the API, and nothing else.")
    add_address_options(parser)
    options = parser.parse_args(arguments)
    os.environ["PORT"] = str(options.port)
    require_free(options.host, options.port)
    start_process()
    Server(
        bind=f"[{options.host}]:{options.port}" if ":" in options.host else f"{options.host}:{options.port}",
        workers=options.processes,
        worker_class="gthread",
        threads=8,
        preload_app=True,
        max_requests=20_000,
        max_requests_jitter=2_000,
        timeout=120,
        graceful_timeout=5,
        control_socket_disable=True,
        logconfig_dict=settings.LOGGING,
    ).run()
    return 0
