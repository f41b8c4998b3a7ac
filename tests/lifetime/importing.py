"""One entry of an earlier register, brought in by the body's administrator."""

from datetime import timedelta

from django.utils import timezone

from certification.jobs import queue
from certification.moving_in import actions
from certification.register.models import Certification
from certification.sheets import write_csv


def imported(world, number, device, *, authorization="", holder=None, by=None):
    """With K = 0.855 in size 1D2, and a term that began a year ago."""
    today = timezone.localdate()
    first, last = str(today - timedelta(365)), str(today + timedelta(90))
    row = {
        "Certification number": number,
        "Holder": (holder or world.maker).name,
        "Type": f"OLD-{number}",
        "Device kind": str(device.kind),
        "Section": str(device.section),
        "Method": str(device.method),
        "Test fluid": str(device.fluid),
        "Certified on": first,
        "Size": "1D2",
        "Flow area (in2)": 0.1257,
        "Lowest set pressure (psig)": 15,
        "Highest set pressure (psig)": 300,
        "Certified figure": 0.855,
        "Granted on": first,
        "Expires on": last,
    }
    if authorization:
        row |= {
            "Authorization number": authorization,
            "Plant": "Plant",
            "Authorized from": first,
            "Authorized until": last,
        }
    sheet = b"".join(write_csv(list(row), [list(row.values())]))
    sent = actions.send_sheet("register.csv", sheet, by=by or world.administrator)
    queue.drain()
    actions.confirm(sent.pk, by=by or world.administrator)
    queue.drain()
    return Certification.objects.get(number=number)
