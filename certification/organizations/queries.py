from datetime import date

from django.db.models import QuerySet

from certification.accounts.models import User
from certification.organizations.models import LaboratoryAcceptance, ObserverAcceptance, Organization, valid_on
from certification.organizations.roles import people_of


def accepted_laboratories(day: date) -> QuerySet[Organization]:
    accepted = LaboratoryAcceptance.objects.filter(valid_on(day)).values("laboratory")
    return Organization.objects.filter(pk__in=accepted, status=Organization.Status.APPROVED)


def accepted_observers(laboratory: Organization, day: date) -> QuerySet[User]:
    accepted = ObserverAcceptance.objects.filter(valid_on(day), laboratory=laboratory).values("user")
    return people_of(laboratory).filter(pk__in=accepted)
