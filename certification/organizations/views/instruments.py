"""A laboratory's instruments."""

from typing import Any

from django import forms
from django.http import HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404

from certification.common.pages import Request, bound, form_page
from certification.files.documents import uploaded
from certification.files.store import download
from certification.organizations.actions import instruments
from certification.organizations.actions.access import require_laboratory
from certification.organizations.forms import CalibrationForm, InstrumentForm
from certification.organizations.models import Calibration, Instrument
from certification.organizations.queries import open_organizations
from certification.organizations.views.pages import opened


def add(request: Request, pk: int) -> HttpResponse:
    require_laboratory(request.user, laboratory := opened(request, pk))
    return form_page(
        request,
        bound(InstrumentForm, request),
        lambda data: instruments.add_instrument(pk, by=request.user, **data),
        title="Add an instrument",
        submit="Add the instrument",
        done="The instrument is added. Record its calibration next.",
        back=laboratory,
    )


def calibrate(request: Request, pk: int) -> HttpResponse:
    instrument = _own(request, pk)

    def record(data: dict[str, Any]) -> Calibration:
        data["certificate"] = uploaded(data["certificate"])
        return instruments.record_calibration(pk, by=request.user, **data)

    return form_page(
        request,
        bound(CalibrationForm, request),
        record,
        title=f"Calibration of {instrument}",
        submit="Record the calibration",
        done="The calibration is on record.",
        back=instrument.laboratory,
    )


def retire(request: Request, pk: int) -> HttpResponse:
    instrument = _own(request, pk)
    return form_page(
        request,
        bound(forms.Form, request),
        lambda _: instruments.retire_instrument(pk, by=request.user),
        title=f"Retire {instrument}",
        lead="It goes out of use. Its calibrations stay on record; if one was wrong, withdraw that too.",
        submit="Retire the instrument",
        done="The instrument is retired.",
        back=instrument.laboratory,
    )


def certificate(request: Request, pk: int) -> HttpResponseBase:
    visible = Calibration.objects.filter(instrument__laboratory__in=open_organizations(request.user))
    return download(get_object_or_404(visible, pk=pk).certificate)


def _own(request: Request, pk: int) -> Instrument:
    instrument = get_object_or_404(Instrument, pk=pk)
    require_laboratory(request.user, opened(request, instrument.laboratory_id))
    return instrument
