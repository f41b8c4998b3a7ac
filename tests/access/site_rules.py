"""Who may do what on the pages."""

import json

from certification.intake.correction_form import CorrectionForm
from tests.access import bodies
from tests.access.bodies import DAY, REASON, WITHDRAWAL
from tests.access.planted import PREFIX
from tests.access.roles import (
    ADMINISTRATOR,
    ASSEMBLED,
    ASSEMBLER,
    BODY,
    CERTIFIED,
    DESIGN,
    ENGINEER,
    EVERYONE,
    HOLDER,
    LABORATORY,
    LOGGED_IN,
    MAKER,
    MANUFACTURERS,
    MEMBERS,
    NOBODY,
    OBSERVER,
    REVIEWER,
    SHARED,
    TESTED,
    WORKERS,
)
from tests.access.rule import LIST, Rule
from tests.factories.organizations import PASSWORD

SIGNED = {"password": PASSWORD}
NEWCOMER = {"name": "Test New", "password": PASSWORD, "again": PASSWORD}
APPLICATION = bodies.COMPANY | {"contact_name": "Test Contact", "email": "contact@example.org"}
NEW_PASSWORD = {"oldpassword": PASSWORD, "password1": f"{PASSWORD} too", "password2": f"{PASSWORD} too"}
SIZES = {f"sizes-0-{name}": value for name, value in bodies.SIZE.items()}
DETAILS = bodies.DETAILS | SIZES | {"units": "us", "sizes-TOTAL_FORMS": 1, "sizes-INITIAL_FORMS": 0}
NEW_DESIGN = DETAILS | bodies.IDENTITY | {"manufacturer": "@maker"}
SETUP = {"observer": "@observer", "instruments": ["@gauge"]}
OTHER_SETUP = {"observer": "@other_laboratory", "instruments": ["@gauge", "@other_gauge"]}
AMENDMENT = REASON | {"name": "Gauge", "serial": "PG-3", "stage": "propose"}
SAMPLES = {"serial_0": "N-1", "serial_1": "N-2", "size_0": "1D2", "size_1": "1D2", "pressure_0": 100, "pressure_1": 100}


def form(route, at, who, body=None, **more):
    """Shown to, and taken from, the same people."""
    return Rule(route, at, who, who, body or {}, **more)


def _place(observer):
    return lambda values: f"{values['laboratory'].pk}:{values[observer].pk}"


def _draft(values):
    row = {name: str(value) for name, value in bodies.row(values).items()}
    return json.dumps({"rows": [row], "units": {}, "answers": {}})


def _correction(values):
    blank = CorrectionForm(values["run"], metric=False)
    return {field.name: field.value() for field in blank if field.value() is not None} | REASON | {"serial": "V-NEW"}


SCHEDULE = SAMPLES | DAY | {"holder": "@maker", "observer": _place("observer"), "fluid": "steam"}
OTHER_SCHEDULE = {"holder": "@rival_company", "observer": _place("other_laboratory")}

PUBLIC = [
    Rule("home:index", reads=EVERYONE),
    Rule("operations:health", reads=EVERYONE),
    Rule("directory:index", reads=EVERYONE, queries=(*LIST, {"export": "json"})),
    Rule("directory:detail", "@number", EVERYONE),
    Rule("directory:certificate", "@uid", EVERYONE),
    form("directory:book", "", EVERYONE, queries=({}, {"download": ""}), stores=False),
    Rule("directory:check", reads=EVERYONE, queries=(bodies.PLATE,)),
    Rule("directory:find", reads=EVERYONE, queries=(bodies.NEED,)),
    Rule("calculators:index", reads=EVERYONE),
    Rule("calculators:calculator", "coefficient", EVERYONE),
    form("verification:verify", "", EVERYONE, {"file": bodies.FILE}, stores=False),
    Rule("verification:roots", reads=EVERYONE),
    Rule("api:browse", reads=EVERYONE),
    Rule("api:schema", reads=EVERYONE),
    form("organizations:apply", "", EVERYONE, APPLICATION),
    form("organizations:confirm", "@application_key", EVERYONE),
    form("organizations:confirm", "guessed", NOBODY),
    Rule("organizations:join", "@invitation_key", EVERYONE, {"anonymous"}, NEWCOMER),
    form("organizations:join", "guessed", NOBODY, NEWCOMER),
    Rule("account_login", reads=EVERYONE),
    Rule("mfa_authenticate", reads=EVERYONE),
    Rule("account_logout", reads=EVERYONE),
    Rule("account_inactive", reads=EVERYONE),
    form("account_reset_password", "", EVERYONE, {"email": "clerk@example.org"}),
    Rule("account_reset_password_done", reads=EVERYONE),
    Rule("account_reset_password_from_key", "@reset_user @reset_key", EVERYONE),
    Rule("account_reset_password_from_key_done", reads=EVERYONE),
]

OWN_ACCOUNT = [
    Rule("account_reauthenticate", reads=LOGGED_IN),
    form("account_change_password", "", LOGGED_IN, NEW_PASSWORD),
    Rule("account_set_password", reads=LOGGED_IN),
    Rule("mfa_index", reads=LOGGED_IN),
    Rule("mfa_reauthenticate", reads=LOGGED_IN),
    Rule("mfa_activate_totp", reads=LOGGED_IN),
    Rule("mfa_deactivate_totp", reads=ENGINEER),
    Rule("mfa_view_recovery_codes", reads=ENGINEER),
    Rule("mfa_generate_recovery_codes", reads=LOGGED_IN),
    Rule("mfa_download_recovery_codes", reads=ENGINEER),
]

PRIVATE = [
    Rule("home:search", reads=LOGGED_IN, queries=({"q": "example"}, {"q": "1"}, {"q": PREFIX})),
    form("accounts:profile", "", LOGGED_IN, {"name": "Test Renamed", "units": "metric"}),
    Rule("api_tokens:list", "", LOGGED_IN, MEMBERS, {"name": "Another", "days": 1}),
    Rule("api_tokens:revoke", "@token", writes=ENGINEER),
    Rule("reminders:list", reads=LOGGED_IN, queries=({}, {"past": ""})),
    Rule("reminders:calendar", "", LOGGED_IN, MEMBERS),
    Rule("reminders:revoke", writes=LOGGED_IN),
    Rule("reminders:feed", reads=MEMBERS, queries=({"key": "@feed"},)),
    Rule("reminders:feed", reads=NOBODY, queries=({}, {"key": "guessed"})),
    Rule("operations:status", reads=ADMINISTRATOR),
    Rule("operations:retry_all", writes=ADMINISTRATOR),
    Rule("operations:retry", "@job", writes=ADMINISTRATOR),
    Rule("operations:outbox", reads=NOBODY),
    Rule("signing:certificates", reads=LOGGED_IN, queries=LIST),
    Rule("signing:certificate", "@signing_certificate", ENGINEER | ADMINISTRATOR),
    Rule("signing:certificate", "@revoked_certificate", ADMINISTRATOR | {"leaver"}),
    Rule("signing:renew", "@signing_certificate", writes=ENGINEER | ADMINISTRATOR),
    Rule("signing:renew", "@revoked_certificate", writes=ADMINISTRATOR),
    form("signing:revoke", "@signing_certificate", ENGINEER | ADMINISTRATOR, REASON),
    # Organizations
    Rule("organizations:list", reads=LOGGED_IN, queries=LIST),
    Rule("organizations:detail", "@maker", HOLDER),
    Rule("organizations:detail", "@rival_company", BODY | {"rival"}),
    Rule("organizations:detail", "@assembler_company", BODY | ASSEMBLER),
    Rule("organizations:detail", "@laboratory", LOGGED_IN),
    Rule("organizations:detail", "@second_laboratory", LOGGED_IN),
    form("organizations:add", "", BODY, bodies.COMPANY),
    Rule("organizations:approve", "@applicant", writes=BODY),
    form("organizations:decline", "@applicant", BODY, REASON),
    form("organizations:edit", "@maker", BODY | ENGINEER, bodies.COMPANY),
    form("organizations:invite", "@maker", ENGINEER, bodies.INVITEE),
    form("organizations:invite", "@body", ADMINISTRATOR, bodies.INVITEE),
    Rule("organizations:revoke_invitation", "@invitation", writes=ENGINEER),
    form("organizations:roles", "@membership", ENGINEER, {"is_signer": "on"}),
    form("organizations:remove", "@membership", MAKER),
    form("organizations:authorize", "@maker", BODY, bodies.AUTHORIZATION),
    form(
        "organizations:accept_laboratory", "@laboratory", BODY, bodies.PERIOD | {"steam_pressure": 1, "steam_flow": 1}
    ),
    form(
        "organizations:accept_observer",
        "@laboratory",
        BODY,
        bodies.PERIOD | {"user": "@technician"},
        foreign={"user": "@rival"},
    ),
    form("organizations:withdraw", "authorization @authorization", BODY, WITHDRAWAL),
    form("organizations:withdraw", "laboratory @acceptance", BODY, WITHDRAWAL),
    form("organizations:withdraw", "observer @observer_acceptance", BODY, WITHDRAWAL),
    form("organizations:withdraw", "calibration @calibration", BODY | LABORATORY, WITHDRAWAL),
    form("organizations:add_instrument", "@laboratory", LABORATORY, bodies.INSTRUMENT),
    form("organizations:calibrate", "@gauge", LABORATORY, bodies.PERIOD | {"certificate": bodies.FILE}),
    form("organizations:retire_instrument", "@gauge", LABORATORY),
    Rule("organizations:calibration_certificate", "@calibration", LABORATORY | BODY),
    # Designs
    Rule("designs:list", reads=LOGGED_IN, queries=LIST),
    Rule("designs:create", "", MANUFACTURERS, MAKER, NEW_DESIGN, {"manufacturer": "@rival_company"}),
    Rule("designs:check_sizes", writes=MANUFACTURERS, body=NEW_DESIGN, stores=False),
    Rule("designs:detail", "@design", DESIGN),
    Rule("designs:detail", "@listed_design", DESIGN),
    Rule("designs:revision", "@revision", DESIGN),
    Rule("designs:drawing", "@revision", DESIGN),
    Rule("designs:drawing", "@shared_revision", DESIGN),
    Rule("designs:verification_burst", "@revision", DESIGN),
    form("designs:revise", "@revision", MAKER, DETAILS | bodies.CHANGE),
    form(
        "designs:authorize_assembler",
        "@design",
        ENGINEER,
        {"assembler": "@second_assembler"},
        foreign={"assembler": "@rival_company"},
    ),
    form("designs:end_assembler", "@assembly", ENGINEER, REASON),
    form("supplements:archive_design", "@design", MAKER, REASON),
    Rule("supplements:restore_design", "@design", writes=MAKER, stores=False),
    form("supplements:fill_in", "@bare_revision", MAKER, {"units": "us"}, stores=False),
    form("supplements:take_back_figure", "@fill_in", MAKER, REASON),
    form("supplements:name_parts", "@unnamed", MAKER, {"valve": "@number", "disk": "@parts_disk"}),
    form("supplements:confirm_parts", "@pairing", REVIEWER),
    form("supplements:decline_parts", "@pairing", REVIEWER, REASON),
    form("supplements:take_back_parts", "@pairing", DESIGN, REASON),
    # Test series and their runs
    Rule("testruns:list", reads=LOGGED_IN, queries=LIST),
    Rule("testruns:detail", "@series", SHARED),
    Rule("testruns:detail", "@combination", TESTED),
    Rule("testruns:drawing", "@series", TESTED),
    Rule("testruns:run", "@run", SHARED),
    Rule("testruns:sheet", "@sheet", SHARED),
    form("testruns:setup", "@series", WORKERS, SETUP, foreign=OTHER_SETUP),
    form("testruns:abandon", "@series", MAKER, REASON),
    form("testruns:share", "@combination", MAKER, {"choice": "@partner_company"}, foreign={"choice": "@applicant"}),
    form("testruns:share", "@series", NOBODY, {"choice": "@rival_company"}),
    form("testruns:join", "@series", WORKERS, {"choice": "@signed_series"}, stores=False),
    Rule("testruns:retry", "@unevaluated", writes=WORKERS),
    Rule("testruns:create", "@revision", MAKER),
    form("testruns:open", "@revision @laboratory", MAKER, SETUP | bodies.METHOD, foreign=OTHER_SETUP),
    form("testruns:open", "@tested_revision @laboratory", WORKERS, SETUP | bodies.METHOD),
    Rule("testruns:order", "@revision @laboratory", writes=MAKER),
    Rule("testruns:end_order", "@order", writes=WORKERS),
    form("intake:upload", "@series", WORKERS, {"sheet": bodies.sheet}),
    form("intake:preview", "@series", WORKERS, stores=False),
    form("intake:grid", "@series", WORKERS, {"draft": _draft}),
    Rule("intake:check", "@series", writes=WORKERS, body={"draft": _draft}, stores=False),
    Rule("intake:blank", "@series", WORKERS),
    Rule("intake:plan", "@series", WORKERS, queries=({}, {"format": "xlsx"})),
    Rule("intake:export", "@series csv", SHARED),
    Rule("intake:export", "@series xlsx", SHARED),
    form("intake:correct", "@run", WORKERS, _correction),
    # Reports and reviews
    Rule("reports:list", reads=LOGGED_IN, queries=LIST),
    Rule("reports:detail", "@report", SHARED),
    Rule("reports:download", "@report", SHARED),
    Rule("reports:download", "@accepted", TESTED),
    Rule("reports:sign", "@unsigned", OBSERVER | ENGINEER, OBSERVER, SIGNED),
    Rule("reports:sign", "@observed", OBSERVER | ENGINEER, ENGINEER, SIGNED),
    Rule("reports:retry", "@unrendered", writes=WORKERS),
    Rule("reports:request", "@unreported", writes=WORKERS),
    form("reports:explain", "@unexplained", OBSERVER, {"run_1": "The trap had stuck."}),
    form("reports:revise", "@signed_series", WORKERS, REASON),
    Rule("reviews:queue", reads=REVIEWER, queries=LIST),
    Rule("reviews:reliance", reads=REVIEWER),
    Rule("reviews:detail", "@report", TESTED),
    Rule("reviews:detail", "@accepted", TESTED),
    Rule("reviews:detail", "@unsigned", NOBODY),
    Rule("reviews:comment", "@report", TESTED, TESTED, {"text": "A comment"}),
    form("reviews:assign", "@report", REVIEWER, {"assignee": "@reviewer"}, foreign={"assignee": "@administrator"}),
    Rule("reviews:checklist", "@report", writes=REVIEWER),
    form("reviews:accept", "@report", REVIEWER, SIGNED),
    form("reviews:return", "@report", REVIEWER, REASON),
    form("reviews:reject", "@report", REVIEWER, REASON),
    Rule("reviews:design", "@revision", DESIGN, REVIEWER, {"decision": "confirmed"}),
    # Doubts
    Rule("evidence:list", reads=LOGGED_IN, queries=LIST),
    Rule("evidence:detail", "@doubt", CERTIFIED),
    Rule("evidence:detail", "@makers_doubt", HOLDER),
    Rule("evidence:detail", "@assemblers_doubt", CERTIFIED),
    form("evidence:close", "@doubt", REVIEWER, REASON | {"decision": "stands"}),
    form("evidence:take_back", "authorization @withdrawn", REVIEWER, REASON),
    # The register
    Rule("register:list", reads=LOGGED_IN, queries=LIST),
    Rule("register:detail", "@certification", CERTIFIED),
    Rule("register:detail", "@suspended", CERTIFIED),
    Rule("register:file", "@certification", CERTIFIED),
    form("register:suspend", "@certification", REVIEWER, REASON),
    form("register:withdraw", "@certification", REVIEWER, REASON),
    form("register:reinstate", "@suspended", REVIEWER, REASON),
    form("register:transfer", "@suspended", REVIEWER, REASON | {"to": "@rival_company"}, foreign={"to": "@applicant"}),
    Rule("register:retry", "@suspended", writes=HOLDER),
    Rule("directory:nameplate", "@number", MAKER | ASSEMBLER, queries=(bodies.DEVICE,)),
    Rule("renewals:list", reads=LOGGED_IN, queries=LIST),
    Rule("renewals:detail", "@test", ASSEMBLED),
    Rule("renewals:detail", "@failed_test", TESTED),
    form("renewals:further", "@short_test", REVIEWER, SAMPLES | DAY),
    form("renewals:move", "@test", REVIEWER, DAY),
    form("renewals:cancel", "@test", REVIEWER, REASON),
    form("renewals:fail", "@short_test", REVIEWER, REASON),
    form("renewals:remedy", "@failed_test", MAKER, bodies.REMEDY),
    form("renewals:revoke", "@failed_test", REVIEWER, REASON),
    form("renewals:change_sample", "@sample", REVIEWER, SAMPLES | REASON),
    form("renewals:schedule", "@certification", REVIEWER, SCHEDULE, foreign=OTHER_SCHEDULE),
    form("renewals:ask", "@certification @maker", MAKER),
    form("renewals:ask", "@certification @rival_company", NOBODY),
    form("renewals:decline", "@request", REVIEWER, REASON),
    Rule("amendments:list", reads=LOGGED_IN, queries=LIST),
    Rule("amendments:detail", "@amendment", LABORATORY | BODY),
    Rule("amendments:choose", "@amendment_kind @laboratory", LABORATORY | BODY),
    form("amendments:propose", "@amendment_kind @spare_gauge", LABORATORY | BODY, AMENDMENT),
    Rule("amendments:consent", "@amendment", writes=NOBODY),
    Rule("amendments:confirm", "@amendment", writes=REVIEWER),
    form("amendments:decline", "@amendment", REVIEWER, REASON),
    form("amendments:withdraw", "@amendment", {"technician"}, REASON),
    form("moving_in:upload", "", ADMINISTRATOR, {"sheet": bodies.REGISTER_FILE}),
    Rule("moving_in:blank", reads=ADMINISTRATOR),
    form("moving_in:detail", "@sent_register", ADMINISTRATOR),
    Rule("moving_in:confirm", "@sent_register", writes=ADMINISTRATOR),
]
