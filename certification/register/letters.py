"""Tell those who stamp under a certification what has happened to it."""

from certification.jobs.mail import send_mail
from certification.organizations.models import Organization
from certification.organizations.roles import people_of
from certification.register.models import Certification


def assemblers_of(certification: Certification) -> list[Organization]:
    authorized = certification.design.assembler_authorizations.filter(ended_on=None).select_related("assembler")
    return [one.assembler for one in authorized]


def tell_holders(certification: Certification, news: str, body: str, *, reason: str = "") -> None:
    """Assemblers get the news, and only the manufacturer the reason."""
    subject, link = f"Certification {certification} of {certification.design} {news}", certification.get_absolute_url()
    full = f"{body}\n\nReason: {reason}" if reason else body
    send_mail(people_of(certification.holder), subject=subject, body=full, link=link)
    send_mail(people_of(*assemblers_of(certification)), subject=subject, body=body, link=link)
