"""The certificate of a listing. It is public, so it names a report by its hash and holds none of its data."""

from dataclasses import asdict
from typing import Any

import segno
from django.conf import settings
from django.urls import reverse

from calculations.evaluation.records import to_json
from certification.organizations.models import Organization
from certification.register import figures
from certification.register.combinations import public_parts
from certification.register.identity import as_listed
from certification.register.models import Listing
from certification.signing.formats import CERTIFICATE
from certification.signing.rendering import render_pdf

VERSION = 1


def render(listing: Listing) -> bytes:
    data = contents(listing)
    address = settings.SITE_URL + reverse("directory:detail", args=[listing.certification.number])
    context = {
        "title": f"Certificate {listing.certification.number}, issue {data['issue']}",
        "listing": listing,
        "certification": listing.certification,
        "design": as_listed(listing),
        "data": data,
        "figures": figures.rows(listing.figures, listing.revision.design.section),
        "address": address,
        "qr_code": segno.make_qr(address).svg_data_uri(border=0),
    }
    return render_pdf("register/certificate.html", context, data)


def contents(listing: Listing) -> dict[str, Any]:
    certification, design = listing.certification, as_listed(listing)
    reports = listing.reports.select_related("file", "series").order_by("pk")
    return {
        "format": CERTIFICATE,
        "version": VERSION,
        "uid": str(listing.uid),
        "number": certification.number,
        "issue": listing.issue,
        "issued_on": listing.starts_on.isoformat(),
        "certified_on": certification.certified_on.isoformat(),
        "imported": any(entry["report"] is None for entry in listing.entries),
        "body": Organization.objects.get(kind=Organization.Kind.BODY).name,
        "holder": listing.holder.name,
        **{name: getattr(design, name) for name in ("type_number", "device_kind", "section", "service", "designator")},
        "revision": listing.revision.number,
        "method": certification.method,
        "figures": to_json(listing.figures, embedded=True),
        "design": to_json(listing.as_design(), embedded=True),
        **{role: asdict(part) for role, part in public_parts(listing.revision).items()},
        "edition": listing.edition,
        "reports": [{"sha256": one.file.sha256, "edition": one.series.edition} for one in reports if one.file],
    }
