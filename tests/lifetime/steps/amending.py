"""Every kind of amendment, and what becomes of a proposal."""

from datetime import timedelta

from django.utils import timezone

from certification.accounts.models import User
from certification.amendments import actions
from certification.amendments.models import Amendment
from certification.amendments.registry import kinds
from certification.amendments.steps import next_step
from certification.organizations.models import ObserverAcceptance, valid_on
from certification.organizations.roles import people_of
from tests.lifetime.steps.designing import companies
from tests.lifetime.steps.step import reviewers, step

WEIGHT = 0.4
RARE = {
    "series-basis",
    "series-laboratory",
    "company-reopen",
    "company-unmerge",
    "imported-restore",
    "instrument-in-use",
    "permission-restore",
    "series-resume",
}
"""These seldom have a record to act on, so they come sooner when they do."""
RECORDED_BY = {"run-correction": "correct_certifying_run"}
"""A kind that nobody proposes, with the step that puts it on record."""


def _shorter_period(walk, record):
    first = max(record.valid_from, walk.days_ago(700, 100, 5))
    return {"valid_from": str(first), "valid_until": str(first + timedelta(1000))}


def _other_expiry(walk, entry):
    return {"term_1_expires_on": str(entry.certified_on + timedelta(walk.one_of([300, 1000])))}


def _misfiled(walk, series):
    runs = list(series.runs.values_list("pk", flat=True))
    return {"runs": runs[-walk.one_of([1, 2, len(runs)]) :]}


def _new_name(walk, company):
    cause = walk.one_of(["changed", "misspelt"])
    return {"name": walk.fresh_name("Example Company "), "cause": cause}


def _design_mistake(walk, revision):
    size = revision.sizes.first()
    narrower = {"size_1_max_pressure_psig": size.max_pressure_psig - 5}
    return walk.one_of([narrower, {"size_3_remove": True}, {"size_1_area_in2": round(1.01 * size.area_in2, 5)}])


def _other_place(walk, series):
    others = ObserverAcceptance.objects.filter(valid_on(timezone.localdate())).exclude(laboratory=series.laboratory)
    accepted = walk.one_of(others.order_by("pk"))
    return {"place": f"{accepted.laboratory_id}:{accepted.user_id}"}


def _nothing(walk, record):
    return {}


VALUES = {
    "authorization-details": lambda walk, record: walk.one_of(
        [{"plant": walk.fresh_name("Plant ")}, _shorter_period(walk, record)]
    ),
    "calibration-dates": _shorter_period,
    "company-close": lambda walk, _: {"since": str(walk.days_ago(0, 5))},
    "company-kind": lambda _, company: {
        "kind_of_company": "manufacturer" if company.kind == "assembler" else "assembler"
    },
    "company-merge": lambda walk, company: {
        "into": walk.one_of(companies(company.kind).exclude(pk=company.pk)).pk,
        "share_authorizations": True,
    },
    "company-name": _new_name,
    "company-reopen": lambda walk, _: {"cause": walk.one_of(["resumed", "mistake"])},
    "company-unmerge": _nothing,
    "imported-dates": _other_expiry,
    "imported-figures": lambda walk, _: {"figure_1": walk.one_of([0.817, 0.871])},
    "imported-holder": lambda walk, entry: {
        "holder": walk.one_of(companies("manufacturer").exclude(pk=entry.holder_id)).pk
    },
    "imported-restore": _nothing,
    "imported-sizes": lambda walk, _: {"size_1_area_in2": walk.one_of([0.12, 0.13])},
    "imported-strike": _nothing,
    "instrument-in-use": _nothing,
    "design": _design_mistake,
    "instrument-details": lambda walk, _: {"name": walk.fresh_name("Gauge ")},
    "laboratory-acceptance": _shorter_period,
    "observer-dates": _shorter_period,
    "permission-end": _nothing,
    "permission-restore": _nothing,
    "report-decision": _nothing,
    "series-basis": lambda walk, _: {"method": walk.one_of(["slope", "three-valve", "three-size"])},
    "series-laboratory": _other_place,
    "series-resume": _nothing,
    "type-number": lambda walk, _: {"type_number": walk.fresh_name("T")},
    "void-misfiled": _misfiled,
}
"""What a proposer types, for each kind."""


def _declare(kind):
    def records():
        return [
            one for one in kind.model.objects.filter(kind.offered).distinct().order_by("pk") if not kind.obstacle(one)
        ]

    def proposers(record):
        return [user for user in User.objects.order_by("pk") if kind.records(user).filter(pk=record.pk).exists()]

    @step(
        WEIGHT * (5 if kind.key in RARE else 2 if kind.key.startswith("imported") else 1),
        records,
        proposers,
        name=f"propose {kind.key}",
    )
    def propose(walk, record, by):
        values = VALUES[kind.key](walk, record)
        walk.remark = str(values)
        _note(walk, actions.propose(kind.key, record.pk, values, reason="It was a mistake", by=by))


for _kind in kinds():
    if _kind.key in VALUES:
        _declare(_kind)


def proposals():
    return Amendment.objects.filter(status="proposed").order_by("pk")


def _parties(amendment):
    return people_of(*amendment.parties.all()).order_by("pk")


def _lacking_consent():
    return [one for one in proposals() if next_step(one).step == "consent"]


@step(10, _lacking_consent, lambda amendment: next_step(amendment).people)
def consent_to_amendment(walk, amendment, by):
    _note(walk, actions.consent(amendment.pk, by=by))


@step(9, proposals, lambda one: reviewers(one).exclude(pk=one.proposed_by_id), reaches_back=True)
def confirm_amendment(walk, amendment, by):
    _note(walk, actions.confirm(amendment.pk, by=by))


@step(0.7, proposals, reviewers)
def decline_amendment(walk, amendment, by):
    actions.decline(amendment.pk, reason="It was right as it stood", by=by)


@step(0.7, proposals, lambda amendment: [amendment.proposed_by])
def withdraw_amendment(walk, amendment, by):
    actions.withdraw(amendment.pk, reason="It was right as it stood", by=by)


def _note(walk, amendment):
    """What an amendment in effect does to the things that the ledger keeps."""
    walk.remark += f" {amendment}: {amendment.kind} of {amendment.record_name}, {amendment.status}"
    if amendment.status != "in_effect":
        return
    ledger, record = walk.ledger, amendment.record
    ledger.unsettle()
    if amendment.kind == "void-misfiled":
        serials = {run.data["serial"] for run in record.runs.all()}
        ledger.short -= {
            (series, serial) for series, serial in ledger.short if series == record.pk and serial not in serials
        }
        ledger.second_failures.pop(record.pk, None)
    elif amendment.kind == "permission-end":
        ledger.ended.add(record.certification_id)
