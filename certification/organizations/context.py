from typing import Any

from django.http import HttpRequest
from django.utils.functional import SimpleLazyObject

from certification.accounts.models import User
from certification.organizations.roles import Roles, roles_of


def roles(request: HttpRequest) -> dict[str, Any]:
    user = getattr(request, "user", None)
    return {"roles": SimpleLazyObject(lambda: roles_of(user) if isinstance(user, User) else Roles())}
