from typing import Any

from django.db import migrations
from django.utils import timezone


def pass_picks_down(apps: Any, schema_editor: Any) -> None:
    for test in apps.get_model("renewals", "ProductionTest").objects.select_related("series", "permission").iterator():
        test.series.picked = [
            {
                "serial": sample.serial,
                "size": sample.size,
                "set_pressure_psig": sample.set_pressure_psig,
                "replaces": sample.replaces,
                "picked_on": sample.picked_on.isoformat(),
            }
            for sample in test.samples.order_by("pk")
        ]
        test.series.save(update_fields=["picked"])
        test.listing = _listing_when_picked(apps, test)
        decided = test.series.reports.filter(status="accepted").order_by("pk").last()
        test.settled_version = decided.evaluation.data_version if decided else 0
        test.save(update_fields=["listing", "settled_version"])


def _listing_when_picked(apps: Any, test: Any) -> Any:
    """A listing has only a day, so the trail tells whether a transfer of that same day came first."""
    certification, picked_at = test.permission.certification, test.series.opened_at
    transfers = apps.get_model("audit", "Entry").objects.filter(
        action="certification.transferred", subject_id=str(certification.pk), at__lte=picked_at
    )
    listings = certification.listings.filter(starts_on__lte=timezone.localdate(picked_at)).order_by("pk")
    if later := list(listings.filter(cause="transferred"))[transfers.count() :]:
        listings = listings.filter(pk__lt=later[0].pk)
    return listings.last()


def name_the_cause_of_revocations(apps: Any, schema_editor: Any) -> None:
    """Until now, nothing but a failure has revoked a permission."""
    apps.get_model("register", "Revocation").objects.update(for_failure=True)


def void_terms_of_before_a_transfer(apps: Any, schema_editor: Any) -> None:
    """From today, so that no past day changes. A company that has passed tests since the transfer keeps its terms."""
    tests = apps.get_model("renewals", "ProductionTest").objects
    for transfer in apps.get_model("register", "Listing").objects.filter(cause="transferred"):
        for permission in transfer.certification.permissions.all():
            if not tests.filter(permission=permission, outcome="passed", listing__gte=transfer.pk).exists():
                permission.terms.filter(void_from=None).update(void_from=timezone.localdate())


class Migration(migrations.Migration):
    dependencies = [
        ("audit", "0002_append_only"),
        ("renewals", "0003_standing_failures"),
        ("reports", "0005_notices"),
        ("testruns", "0007_picked_samples"),
    ]

    operations = [
        migrations.RunPython(pass_picks_down, migrations.RunPython.noop),
        migrations.RunPython(name_the_cause_of_revocations, migrations.RunPython.noop),
        migrations.RunPython(void_terms_of_before_a_transfer, migrations.RunPython.noop),
    ]
