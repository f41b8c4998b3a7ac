"""Lock an organization for someone who may change it. The role is checked under the lock."""

from certification.accounts.models import User
from certification.common.records import lock
from certification.organizations.models import Organization
from certification.organizations.queries import open_organizations
from certification.organizations.roles import Kind, belongs_to, is_body, require


def decides_on(user: User, organization: Organization) -> bool:
    """Nobody grants anything to a company of their own."""
    return is_body(user) and not belongs_to(user, organization)


def require_body(user: User, organization: Organization) -> None:
    require(decides_on(user, organization), "a member of the designated organization who is not of this company")


def require_administrator(user: User, organization: Organization) -> None:
    require(belongs_to(user, organization, is_administrator=True), f"an administrator of {organization}")


def require_laboratory(user: User, organization: Organization) -> None:
    require(organization.kind == Kind.LABORATORY and belongs_to(user, organization), "the laboratory's own people")


def lock_open(organization_id: int, by: User) -> Organization:
    return lock(open_organizations(by), organization_id)


def lock_as_body(organization_id: int, by: User) -> Organization:
    organization = lock_open(organization_id, by)
    require_body(by, organization)
    return organization
