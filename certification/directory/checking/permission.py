"""Did whoever stamped it hold the permission when it was built?"""

from certification.directory.checking.gaps import Gaps
from certification.directory.checking.plate import Answer, Outcome, Plate
from certification.organizations.models import Organization
from certification.register.models import Certification
from certification.register.status import Period, Status

QUESTION = "Permission to stamp"
_SAID = {
    None: "no permission, since the design was not yet certified,",
    Status.PENDING: "no permission yet",
    Status.CURRENT: "the permission",
    Status.UNAUTHORIZED: "no permission, for want of an authorization,",
    Status.LAPSED: "a lapsed permission",
    Status.RENEWAL_UNDER_REVIEW: "a lapsed permission, whose renewal is under review and may close the gap,",
    Status.REVOKED: "a revoked permission",
    Status.SUSPENDED: "a suspended certification",
    Status.CLOSED: "no permission, since it had closed,",
    Status.WITHDRAWN: "a withdrawn certification",
}


def check_permission(certification: Certification, plate: Plate) -> Answer:
    companies = _companies(certification, plate)
    gaps = Gaps(certification)
    if not companies:
        sentence = f"“{plate.stamped_by}” has never held a permission under this certification."
        if gaps.may_hide_a_company(*plate.days()):
            return Answer(QUESTION, Outcome.UNSETTLED, (sentence, _ask_the_body()))
        if certification.imported:
            sentence = f"“{plate.stamped_by}” had no permission under this certification at that time."
        return Answer(QUESTION, Outcome.FAILED, (sentence,))
    spans = [(one, period, is_gap) for one in companies for period, is_gap in gaps.cut(one, *plate.days())]
    sentences = [_sentence(one, period, is_gap) for one, period, is_gap in spans]
    outcomes = {_outcome(period, is_gap) for _, period, is_gap in spans}
    if outcomes == {Outcome.PASSED, Outcome.FAILED}:
        sentences.append(_what_settles(plate, several=len(companies) > 1))
    if any(is_gap for _, _, is_gap in spans):
        sentences.append(_ask_the_body())
    if not plate.stamped_by:
        sentences.append(
            "No name was entered, so this is for the maker. If the plate names another company or an assembler, "
            "enter that name: each needs a permission of its own."
        )
    elif Outcome.PASSED in outcomes and not plate.names(companies[0]):
        outcomes.add(Outcome.UNSETTLED)
        sentences.append(
            f"“{plate.stamped_by}” is not the whole name, and could be another company's. Enter it in full."
        )
    elif Outcome.PASSED in outcomes and not plate.names_as_then(companies[0]):
        outcomes.add(Outcome.UNSETTLED)
        sentences.append(
            f"At that time the company was named {companies[0].name_on(plate.days()[1])}, not “{plate.stamped_by}”. "
            "Check the time of building, and ask the company whether it stamped this plate."
        )
    return Answer(QUESTION, outcomes.pop() if len(outcomes) == 1 else Outcome.UNSETTLED, tuple(sentences))


def _companies(certification: Certification, plate: Plate) -> list[Organization]:
    holders = [listing.holder for listing in certification.listings.all()]
    if plate.stamped_by:
        permitted = [one.holder for one in certification.permissions.all() if one.terms.all()]
        return plate.among(holders + permitted)
    then = [listing.holder for listing in plate.listings(certification)]
    return list(dict.fromkeys(then))


def _outcome(period: Period, is_gap: bool) -> Outcome:
    if period.status == Status.CURRENT:
        return Outcome.PASSED
    return Outcome.UNSETTLED if is_gap or period.status == Status.RENEWAL_UNDER_REVIEW else Outcome.FAILED


def _sentence(company: Organization, period: Period, is_gap: bool) -> str:
    span = f"from {period.first} to {period.last}"
    name = company.name_on(period.first)
    if name != company.name:
        name += f" (now {company.name})"
    if is_gap:
        return f"The register has no record of a permission in force for {name} {span}."
    return f"{name} had {_SAID[period.status]} {span}."


def _what_settles(plate: Plate, *, several: bool) -> str:
    if several:
        return "The full name of the company that stamped it, and the day, would settle it."
    known, needed = ("month", "day") if plate.month else ("year", "month")
    return f"The {known} alone cannot settle it. Ask the company for the {needed} in which this device was built."


def _ask_the_body() -> str:
    return "This entry came from an earlier register without its history. Ask the designated organization."
