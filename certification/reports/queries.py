from django.db.models import QuerySet

from certification.accounts.models import User
from certification.reports.models import Report
from certification.testruns.queries import visible_series


def visible_reports(user: User) -> QuerySet[Report]:
    return Report.objects.filter(series__in=visible_series(user))
