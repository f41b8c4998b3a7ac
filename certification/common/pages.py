"""The form page and the one-click action that views share."""

from collections.abc import Callable
from typing import Any, TypeVar

from django.contrib import messages
from django.forms import BaseForm
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from calculations.errors import Refusal
from certification.accounts.models import User

F = TypeVar("F", bound=BaseForm)


class Request(HttpRequest):
    """A request that has passed the login check."""

    user: User


def bound(form_class: type[F], request: HttpRequest, **options: Any) -> F:
    if request.method == "POST":
        return form_class(data=request.POST, files=request.FILES, **options)
    return form_class(**options)


def form_page(
    request: HttpRequest,
    form: BaseForm,
    action: Callable[[dict[str, Any]], Any],
    *,
    title: str,
    submit: str,
    done: str = "",
    back: Any = None,
    template: str = "common/form_page.html",
    **context: Any,
) -> HttpResponse:
    """Show a form and give its cleaned data to ``action``. A refusal goes back on the form, with what was typed.

    Success leads to ``back`` (a record or an address; it is also the Cancel link), else to what the action returned.
    """
    if form.is_valid():
        try:
            outcome = action(form.cleaned_data)
        except Refusal as refusal:
            for problem in refusal.problems:
                form.add_error(None, problem)
        else:
            if done:
                messages.success(request, done)
            return redirect(back or outcome)
    back_url = back.get_absolute_url() if hasattr(back, "get_absolute_url") else back
    return render(request, template, {"form": form, "title": title, "submit": submit, "back": back_url, **context})


def attempt(request: HttpRequest, action: Callable[[], Any], *, back: Any, done: str = "") -> HttpResponse:
    """Run an action that has no form, and say on the page ``back`` how it went."""
    try:
        action()
    except Refusal as refusal:
        for problem in refusal.problems:
            messages.error(request, problem)
    else:
        if done:
            messages.success(request, done)
    return redirect(back)
