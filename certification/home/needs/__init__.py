"""What needs a person now. Each kind of thing costs one query and shows a bounded number of records."""

from collections.abc import Iterator

from certification.accounts.models import User
from certification.home.needs import amendments, body, companies, doubts, stalled
from certification.home.needs.topic import Topic
from certification.organizations.roles import Roles


def topics_for(user: User, roles: Roles) -> list[Topic]:
    return [topic for topic in _all(user, roles) if topic.needs]


def _all(user: User, roles: Roles) -> Iterator[Topic]:
    if roles.is_reviewer:
        yield from doubts.for_reviewer()
        yield from body.for_reviewer(user)
    yield from amendments.for_anyone(user)
    if roles.is_body:
        yield from doubts.for_body()
    if roles.is_body_administrator:
        yield from stalled.for_administrator()
        yield from body.for_administrator()
    if roles.is_holder:
        yield from companies.after_failures(user)
        yield from doubts.for_holder(user)
    if roles.is_holder or roles.is_laboratory:
        yield from stalled.for_companies(user)
        yield from companies.for_testing(user)
    if roles.is_holder:
        yield from companies.for_holder(user)
    if roles.is_manufacturer:
        yield from companies.for_manufacturer(user)
