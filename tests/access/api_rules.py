"""Who may do what through the API."""

from certification.calculators.registry import CALCULATORS
from tests.access import bodies
from tests.access.bodies import DAY, REASON, WITHDRAWAL
from tests.access.roles import (
    ADMINISTRATOR,
    ASSEMBLED,
    ASSEMBLER,
    BODY,
    CERTIFIED,
    DESIGN,
    ENGINEER,
    HOLDER,
    LABORATORY,
    MAKER,
    MEMBERS,
    NOBODY,
    OBSERVER,
    REVIEWER,
    RIVAL,
    SHARED,
    TESTED,
    WORKERS,
)
from tests.access.rule import SEARCH, Rule

ANYONE = MEMBERS | {"anonymous"}
"""A token that has ended is refused even where none is needed."""
NEW_DESIGN = bodies.DETAILS | bodies.IDENTITY | {"manufacturer_id": "@maker", "sizes": [bodies.SIZE]}
LIMITS = {"limits": [{"fluid": "steam", "max_pressure_psig": 1, "max_flow": 1}]}
SETUP = {"observer_id": "@observer", "instrument_ids": ["@gauge"]}
OTHER_SETUP = {"observer_id": "@other_laboratory", "instrument_ids": ["@gauge", "@other_gauge"]}
ORDER = {"revision_id": "@revision", "laboratory_id": "@laboratory"}
OTHER_ORDER = {"revision_id": "@rival_revision", "laboratory_id": "@rival_company"}
SERIES = ORDER | SETUP | bodies.METHOD
SAMPLES = [{"serial": serial, "size": "1D2", "set_pressure_psig": 100} for serial in ("N-1", "N-2")]
FURTHER = DAY | {"samples": [sample | {"replaces": "@short_serial"} for sample in SAMPLES]}
AMENDMENT = {"kind": "@amendment_kind", "record_id": "@spare_gauge", "values": {"name": "Gauge"}}
ASKING = {"certification_id": "@certification", "holder_id": "@maker"}
SCHEDULE = ASKING | DAY | {"laboratory_id": "@laboratory", "observer_id": "@observer", "samples": SAMPLES}
OTHER_SCHEDULE = {"holder_id": "@rival_company", "observer_id": "@other_laboratory"}


def get(operations, at, who, **more):
    return [Rule(f"api:{name}", at, who, **more) for name in operations.split()]


def post(operations, at, who, body=None, foreign=None, **more):
    return [Rule(f"api:{name}", at, None, who, body or {}, foreign or {}, **more) for name in operations.split()]


CALCULATIONS = get(" ".join(f"calculate_{slug.replace('-', '_')}" for slug in CALCULATORS), "", ANYONE)
"""They read no record and share one function, so not every role walks them."""

PUBLIC = [
    *get("search_directory", "", ANYONE, queries=SEARCH),
    *get("get_directory_entry get_capacity_table", "@number", ANYONE),
    *get("download_certificate", "@uid", ANYONE),
    *get("get_book download_book list_calculators", "", ANYONE),
    *post("request_book", "", ANYONE, stores=False),
    *get("check_nameplate", "", ANYONE, queries=(bodies.PLATE,)),
    *get("find_device", "", ANYONE, queries=(bodies.NEED,)),
    *post("verify_document", "", ANYONE, {"file": bodies.FILE}, stores=False),
]

PRIVATE = [
    *get("get_me list_calibrations list_revisions list_assembler_authorizations", "", MEMBERS),
    *get("list_reports_to_sign list_permissions list_test_requests", "", MEMBERS),
    *get("list_organizations list_laboratories list_designs list_orders list_series", "", MEMBERS, queries=SEARCH),
    *get("list_reports list_certifications list_production_tests", "", MEMBERS, queries=SEARCH),
    *post("change_profile", "", MEMBERS, {"name": "Test Renamed", "metric": True}),
    # Organizations
    *get("get_organization organization_history list_people list_invitations list_authorizations", "@maker", HOLDER),
    *get("list_acceptances list_observer_acceptances list_instruments", "@laboratory", LABORATORY | BODY),
    *get("get_setup_choices", "@laboratory", WORKERS | BODY | ASSEMBLER | RIVAL),
    *get("download_calibration_certificate", "@calibration", LABORATORY | BODY),
    *post("add_organization", "", BODY, bodies.COMPANY),
    *post("change_organization", "@maker", BODY | ENGINEER, {"name": bodies.own_name, "address": "Elsewhere"}),
    *post("change_organization", "@maker", BODY, {"name": "Another Name", "address": "Elsewhere"}),
    *post("approve_application", "@applicant", BODY),
    *post("decline_application", "@applicant", BODY, REASON),
    *post("set_roles", "@membership", ENGINEER, {"is_administrator": True, "is_signer": True}),
    *post("end_membership", "@membership", MAKER),
    *post("invite", "@maker", ENGINEER, bodies.INVITEE | {"is_administrator": True}),
    *post("invite", "@body", ADMINISTRATOR, bodies.INVITEE),
    *post("revoke_invitation", "@invitation", ENGINEER),
    *post("grant_authorization", "@maker", BODY, bodies.AUTHORIZATION),
    *post("accept_laboratory", "@laboratory", BODY, bodies.PERIOD | LIMITS),
    *post("accept_observer", "@laboratory", BODY, bodies.PERIOD | {"user_id": "@technician"}, {"user_id": "@rival"}),
    *post("withdraw_authorization", "@authorization", BODY, WITHDRAWAL),
    *post("withdraw_acceptance", "@acceptance", BODY, WITHDRAWAL),
    *post("withdraw_observer", "@observer_acceptance", BODY, WITHDRAWAL),
    *post("withdraw_calibration", "@calibration", BODY | LABORATORY, WITHDRAWAL),
    *post("add_instrument", "@laboratory", LABORATORY, bodies.INSTRUMENT),
    *post("retire_instrument", "@gauge", LABORATORY),
    *post("record_calibration", "@gauge", LABORATORY, bodies.PERIOD | {"certificate": bodies.FILE}),
    # Designs
    *get("get_design design_history", "@design", DESIGN),
    *get("get_revision download_drawing download_verification_burst", "@revision", DESIGN),
    *get("get_revision download_drawing", "@shared_revision", DESIGN),
    *get("get_design_review design_review_history", "@revision", DESIGN),
    *get("list_assemblers", "", MAKER | RIVAL),
    *post("register_design", "", MAKER, NEW_DESIGN, {"manufacturer_id": "@rival_company"}),
    *post("revise_design", "@revision", MAKER, bodies.DETAILS | bodies.CHANGE | {"sizes": [bodies.SIZE]}),
    *post(
        "authorize_assembler",
        "@design",
        ENGINEER,
        {"assembler_id": "@second_assembler"},
        {"assembler_id": "@rival_company"},
    ),
    *post("end_assembler_authorization", "@assembly", ENGINEER, REASON),
    *get("list_fill_ins list_pairings", "", MEMBERS),
    *post("archive_design", "@design", MAKER, REASON),
    *post("restore_design", "@design", MAKER, stores=False),
    *post("fill_in_figures", "@bare_revision", MAKER, {"sizes": [{"name": "2J3", "lift_in": 0.4}]}),
    *post("take_back_figure", "@fill_in", MAKER, REASON),
    *post("name_parts", "@unnamed", MAKER, {"valve": "@number", "disk": "@parts_disk"}),
    *post("confirm_parts", "@pairing", REVIEWER),
    *post("decline_parts", "@pairing", REVIEWER, REASON),
    *post("take_back_parts", "@pairing", DESIGN, REASON),
    *post("request_design_review", "@tested_revision", MAKER),
    *post("decide_design", "@revision", REVIEWER, {"decision": "confirmed"}),
    # Test series and their runs
    *get(
        "get_series get_evaluation series_history list_runs list_misfiled_runs list_sheets export_runs",
        "@series",
        SHARED,
    ),
    *get("get_series", "@combination", TESTED),
    *get("get_run", "@run", SHARED),
    *get("download_sheet", "@sheet", SHARED),
    *get("download_series_drawing", "@series", TESTED),
    *get("get_plan download_plan download_blank_workbook list_joinable_series", "@series", WORKERS),
    *get("list_possible_partners", "@combination", MAKER),
    *post("place_order", "", MAKER, ORDER, OTHER_ORDER),
    *post("end_order", "@order", WORKERS),
    *post("open_series", "", MAKER, SERIES, OTHER_ORDER | OTHER_SETUP),
    *post("open_series", "", WORKERS, SERIES | {"revision_id": "@tested_revision"}, OTHER_ORDER),
    *post("retry_evaluation", "@unevaluated", WORKERS),
    *post("change_setup", "@series", WORKERS, SETUP, OTHER_SETUP),
    *post("abandon_series", "@series", MAKER, REASON),
    *post("share_series", "@combination", MAKER, {"partner_id": "@partner_company"}, {"partner_id": "@applicant"}),
    *post("join_series", "@series", WORKERS, {"earlier_id": "@signed_series"}, stores=False),
    *post("add_runs", "@series", WORKERS, {"file": bodies.sheet}),
    *post("preview_runs", "@series", WORKERS, {"rows": [bodies.row]}, stores=False),
    *post("explain_run", "@wet_run", OBSERVER, {"text": "The trap had stuck."}),
    *post("correct_run", "@run", WORKERS, REASON | {"row": bodies.row}),
    # Reports and reviews
    *get("get_report get_report_evaluation download_report report_history", "@report", SHARED),
    *get("get_review list_comments", "@report", TESTED),
    *get("download_report list_comments", "@accepted", TESTED),
    *get("get_review", "@unsigned", NOBODY),
    *get("list_review_queue list_design_review_queue get_reliance", "", REVIEWER),
    *post("request_report", "@unreported", WORKERS),
    *post("revise_report", "@signed_series", WORKERS, REASON),
    *post("retry_rendering", "@unrendered", WORKERS),
    *post("assign_review", "@report", REVIEWER, {"assignee_id": "@reviewer"}, {"assignee_id": "@administrator"}),
    *post("save_checklist", "@report", REVIEWER, {"checked": []}),
    *post("return_report reject_report", "@report", REVIEWER, REASON),
    *post("add_comment", "@report", TESTED, {"text": "A comment"}),
    # Doubts
    *get("list_doubts", "", MEMBERS),
    *get("get_doubt", "@doubt", CERTIFIED),
    *get("get_doubt", "@makers_doubt", HOLDER),
    *get("list_links", "@report", SHARED),
    *get("list_rules_checks", "", BODY),
    *post("close_doubt", "@doubt", REVIEWER, REASON | {"decision": "stands"}),
    *post("take_back_withdrawal", "", REVIEWER, REASON | {"kind": "authorization", "record_id": "@withdrawn"}),
    # The register
    *get("get_certification download_archive certification_history", "@certification", CERTIFIED),
    *get("get_nameplate_data", "@certification", MAKER | ASSEMBLER, queries=(bodies.DEVICE,)),
    *post("suspend_certification withdraw_certification", "@certification", REVIEWER, REASON),
    *post("reinstate_certification", "@suspended", REVIEWER, REASON),
    *post(
        "transfer_certification",
        "@suspended",
        REVIEWER,
        REASON | {"holder_id": "@rival_company"},
        {"holder_id": "@applicant"},
    ),
    *post("retry_certificate", "@suspended", HOLDER),
    *get("get_production_test production_test_history", "@test", ASSEMBLED),
    *get("get_production_test production_test_history", "@failed_test", TESTED),
    *post("request_tests", "", MAKER, ASKING, {"holder_id": "@assembler_company"}),
    *post("decline_test_request", "@request", REVIEWER, REASON),
    *post("schedule_test", "", REVIEWER, SCHEDULE, OTHER_SCHEDULE),
    *post("pick_further", "@short_test", REVIEWER, FURTHER),
    *post("change_sample", "@sample", REVIEWER, REASON | {"sample": SAMPLES[0]}),
    *post("move_test", "@test", REVIEWER, DAY),
    *post("cancel_test", "@test", REVIEWER, REASON),
    *post("record_failure", "@short_test", REVIEWER, REASON),
    *post("state_remedy", "@failed_test", MAKER, bodies.REMEDY),
    *post("revoke_permission", "@failed_test", REVIEWER, REASON),
    *get("list_amendment_kinds list_amendments", "", MEMBERS),
    *get("get_amendment_form", "@amendment_kind @spare_gauge", LABORATORY | BODY),
    *get("get_amendment amendment_history", "@amendment", LABORATORY | BODY),
    *post("preview_amendment", "", LABORATORY | BODY, AMENDMENT, stores=False),
    *post("propose_amendment", "", LABORATORY | BODY, AMENDMENT | REASON),
    *post("consent_to_amendment", "@amendment", NOBODY),
    *post("confirm_amendment", "@amendment", REVIEWER),
    *post("decline_amendment", "@amendment", REVIEWER, REASON),
    *post("withdraw_amendment", "@amendment", {"technician"}, REASON),
    *get("list_imports", "", ADMINISTRATOR),
    *get("get_import import_history", "@sent_register", ADMINISTRATOR),
    *post("send_import", "", ADMINISTRATOR, {"file": bodies.REGISTER_FILE}),
    *post("answer_import confirm_import", "@sent_register", ADMINISTRATOR),
]
