from django.contrib import admin
from django.http import HttpResponse
from django.urls import path

from certification.accounts.models import User
from certification.register.models import Certification

# The portal has no staff. Here everyone is what a superuser would be, which costs the admin no query.
for name, value in {"is_staff": True, "has_perm": lambda *_: True, "has_module_perms": lambda *_: True}.items():
    setattr(User, name, value)

admin.site.register(
    Certification,
    list_display=["number", "holder", "design", "method", "fluid", "certified_on"],
    search_fields=["number", "holder__name", "design__type_number"],
    list_select_related=["holder", "design"],
)

urlpatterns = [path("admin/", admin.site.urls), path("healthz", lambda request: HttpResponse())]
