"""Every route, by every role, against its rule."""

import re
from itertools import cycle

import pytest

from certification.renewals.actions import request_tests
from certification.reports.actions import request_report
from certification.reviews.actions import return_report
from certification.testruns.actions import place_order
from tests.access import api_rules, site_rules
from tests.access.contents import has_formula
from tests.access.credentials import credentials
from tests.access.planted import MARKUP, READERS, readable_by, words_in
from tests.access.roles import EVERYONE
from tests.access.rule import routes
from tests.access.walker import Walker
from tests.factories import testruns
from tests.factories.organizations import organization, person

pytestmark = pytest.mark.django_db

PRIVATE = site_rules.PRIVATE + api_rules.PRIVATE
RULES = site_rules.PUBLIC + site_rules.OWN_ACCOUNT + api_rules.PUBLIC + PRIVATE
_NOT_YET_RECORDS = {"jobs_job", "jobs_mail", "organizations_application", "intake_pendingsheet"}
_GATHERING = (":index", ":list", ":search", ":feed", ":certificates")
_CHANGING = re.compile(r"\b[A-Za-z0-9]{64}\b|DTSTAMP.*")  # the CSRF token, and the time of day


def test_every_route_has_a_rule():
    assert {rule.route for rule in RULES + api_rules.CALCULATIONS} == set(routes())


def test_only_the_api_takes_a_post_without_a_csrf_token():
    exempt = {name for name, (_, view) in routes().items() if getattr(view, "csrf_exempt", False)}
    assert {name.partition(":")[0] for name in exempt} == {"api"}


@pytest.mark.parametrize("role", sorted(EVERYONE))
def test_each_role_gets_what_the_rules_give_it_and_no_more(records, role):
    walker, faults, seen = Walker(records, role), [], set()
    allowed = readable_by(role)
    secrets = credentials(records, role)
    for rule in RULES + api_rules.CALCULATIONS * (role in ("anonymous", "rival")):
        for answer, let_in, changes in _requests(walker, rule, role):
            seen |= (words := words_in(answer.text))
            found = [*_faults_of_access(answer, let_in, changes), *_faults_of_form(answer)]
            found += [f"shows {name}" for name, secret in secrets.items() if secret in answer.text]
            faults += [f"{answer} {fault}" for fault in found + [f"shows {word}" for word in words - allowed]]
    faults += [f"never saw {word}" for word, (reader, _) in READERS.items() if reader == role and word not in seen]
    assert not faults, "\n".join(faults)


def test_no_other_method_changes_a_record_or_lets_a_rival_in(records):
    """No view tells these methods apart, so they take turns."""
    methods, faults = cycle(["PUT", "PATCH", "DELETE"]), []
    walkers = {role: Walker(records, role) for role in EVERYONE}
    for rule in {routes()[rule.route]: rule for rule in sorted(PRIVATE, key=lambda rule: bool(rule.writes))}.values():
        insiders = rule.writes or rule.reads or {"engineer"}
        for role in {min(insiders), "rival"}:
            answer = walkers[role].send(rule, next(methods) if rule.writes else "POST", rule.body)
            let_in = None if role in insiders | (rule.reads or set()) else False
            faults += [f"{answer} {fault} for {role}" for fault in _faults_of_access(answer, let_in, False)]
    assert not faults, "\n".join(faults)


def test_what_others_do_in_private_changes_no_list_count_or_search(records):
    lists = [rule for rule in RULES if not rule.at and rule.reads and rule.route.endswith(_GATHERING)]
    lists += [rule for rule in api_rules.PRIVATE if not rule.at and rule.reads]
    walkers = [Walker(records, role) for role in ("rival", "other_laboratory")]

    def answers():
        sent = [walker.send(rule, "GET", rule.queries[0]) for walker in walkers for rule in lists]
        return [(answer.request, _CHANGING.sub("", answer.content.decode())) for answer in sent]

    before = answers()
    series = testruns.opened(records)
    place_order(series.revision_id, laboratory_id=records.laboratory.pk, by=records.engineer)
    request_report(testruns.evaluated(records, series=series).pk, by=records.engineer)
    request_tests(records.certification.pk, holder_id=records.maker.pk, by=records.engineer)
    return_report(records.report.pk, reason="A reason", by=records.reviewer)
    person("newcomer", organization("manufacturer", "Newcomer Example Valves"))
    assert [request for (request, text), (_, now) in zip(before, answers(), strict=True) if text != now] == []


def test_a_trusted_role_without_two_factor_login_gets_what_a_visitor_gets(records, settings):
    settings.TWO_FACTOR_REQUIRED = True
    walker, faults = Walker(records, "reviewer"), []
    for rule in site_rules.PUBLIC + PRIVATE:
        for answer, _, _ in _requests(walker, rule, "reviewer"):
            if words_in(answer.text) or (rule in PRIVATE and (answer.changed or not answer.refused)):
                faults.append(str(answer))
    assert not faults, "\n".join(faults)


def _requests(walker, rule, role):
    """Each answer, with whether the request should be let in (None: either way) and should change a record."""
    reads = role in (rule.reads or ())
    if rule.reads is not None:
        for query in rule.queries if reads else rule.queries[-1:]:
            yield walker.send(rule, "GET", query), reads, False
    elif role in rule.writes and not rule.route.startswith("api:"):
        yield walker.send(rule), False, False
    if rule.writes is not None:
        writes = role in rule.writes
        yield walker.send(rule, "POST", rule.body), writes or (None if reads else False), writes and rule.stores
        for name, value in rule.foreign.items() if writes else ():
            yield walker.send(rule, "POST", rule.body | {name: value}), None, False


def _faults_of_access(answer, let_in, changes):
    if answer.response.status_code >= 500:
        yield "fails"
    if let_in is not None and answer.refused == let_in:
        yield "is turned away" if let_in else "is let in"
    if bool(answer.changed) != changes:
        yield "changes nothing" if changes else f"changes {sorted(answer.changed)}"
    if answer.changed - _NOT_YET_RECORDS and "audit_entry" not in answer.changed:
        yield f"changes {sorted(answer.changed)} with no entry in the audit trail"


def _faults_of_form(answer):
    headers = answer.response.headers
    media_type = headers.get("Content-Type", "")
    if "html" in media_type and MARKUP.encode() in answer.content:
        yield "has a user's text as markup"
    if has_formula(answer.content, media_type):
        yield "has a user's text as a formula"
    if "default-src 'self'" not in (policy := headers.get("Content-Security-Policy", "")) or "unsafe" in policy:
        yield "has no strict content security policy"
    if headers.get("X-Content-Type-Options") != "nosniff":
        yield "lets the browser guess its type"
    if media_type.endswith(("pdf", "octet-stream", "zip")) and "attachment" not in headers["Content-Disposition"]:
        yield "is not a download"
