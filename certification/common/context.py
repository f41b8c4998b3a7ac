from typing import Any

from django.conf import settings
from django.http import HttpRequest


def wants_metric(request: HttpRequest) -> bool:
    """The address decides (``?units=metric`` or ``us``), then the user's own choice."""
    if (units := request.GET.get("units")) in ("metric", "us"):
        return units == "metric"
    return getattr(getattr(request, "user", None), "metric", False)


def site(request: HttpRequest) -> dict[str, Any]:
    return {"demo": settings.DEMO, "metric": wants_metric(request)}
