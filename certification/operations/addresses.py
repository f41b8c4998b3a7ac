from django.http import HttpRequest


def safe_path(request: HttpRequest) -> str:
    """The path for the log. Every variable part but a number is left out, since it may be a key or a token."""
    match = getattr(request, "resolver_match", None)
    if match is None:
        return "(no route)"
    path = request.path
    for value in (*match.args, *match.kwargs.values()):
        if value and not isinstance(value, int):
            path = path.replace(str(value), "*")
    return path
