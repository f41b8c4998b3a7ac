"""``python -m tests.release.carry_on FOLDER upgrade|restore``: today's code takes over the release's records."""

import json
import sys
from pathlib import Path

from django.apps import apps
from django.core.management import call_command

from portal.commands import prepare


def new_documents(waiting_report):
    """Accept the report that the release left with two signatures, which seals a certificate."""
    from certification.accounts.models import User
    from certification.files.store import location
    from certification.jobs import queue
    from certification.register.models import Certification
    from certification.reports.models import Report
    from tests.factories import reviews

    reviewer = User.objects.get(email="reviewer@example.org")
    finished = reviews.accept(Report.objects.get(pk=waiting_report), reviewer)
    queue.drain()
    certificate = Certification.objects.get(listing__reports=finished).current.certificate
    return [str(location(file)) for file in (finished.file, certificate)]


def main(folder, how):
    story = json.loads((folder / "story.json").read_text())
    assert prepare.main([]) == 0
    tables = {label: list(apps.get_model(label)._base_manager.order_by("pk").values()) for label in story["tables"]}
    documents = new_documents(story["waiting_report"]) if how == "upgrade" else []
    call_command("check_records", story["documents"][-1], *documents[-1:])
    (folder / f"{how}.json").write_text(json.dumps({"tables": tables, "documents": documents}, default=str))


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2])
