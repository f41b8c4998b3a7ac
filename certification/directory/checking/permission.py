"""Did whoever stamped it hold the permission when it was built?"""

from certification.directory.checking.plate import Answer, Outcome, Plate
from certification.organizations.models import Organization
from certification.register.models import Certification
from certification.register.status import Period, Standing, Status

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
    Status.WITHDRAWN: "a withdrawn certification",
}
_NOT_IMPORTED = (None, Status.PENDING, Status.UNAUTHORIZED)
"""An import brings the last term and nothing before it, so these states may only be gaps in what we know."""


def check_permission(certification: Certification, plate: Plate) -> Answer:
    companies = _companies(certification, plate)
    if not companies:
        sentence = f"“{plate.stamped_by}” has never held a permission under this certification."
        if certification.imported:
            return Answer(QUESTION, Outcome.UNSETTLED, (sentence, _ask_the_body()))
        return Answer(QUESTION, Outcome.FAILED, (sentence,))
    spans = [(one, Standing(certification, one).between(*plate.days())) for one in companies]
    periods = [period for _, its_periods in spans for period in its_periods]
    sentences = [_sentence(one, period, certification) for one, its_periods in spans for period in its_periods]
    outcomes = {_outcome(period, certification) for period in periods}
    if outcomes == {Outcome.PASSED, Outcome.FAILED}:
        sentences.append(_what_settles(plate, several=len(companies) > 1))
    if certification.imported and any(period.status in _NOT_IMPORTED for period in periods):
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
    return Answer(QUESTION, outcomes.pop() if len(outcomes) == 1 else Outcome.UNSETTLED, tuple(sentences))


def _companies(certification: Certification, plate: Plate) -> list[Organization]:
    holders = [listing.holder for listing in certification.listings.all()]
    if plate.stamped_by:
        permitted = [one.holder for one in certification.permissions.all() if one.terms.all()]
        return plate.among(holders + permitted)
    then = [listing.holder for listing in plate.listings(certification)]
    return list(dict.fromkeys(then))


def _outcome(period: Period, certification: Certification) -> Outcome:
    if period.status == Status.CURRENT:
        return Outcome.PASSED
    unknown = certification.imported and period.status in _NOT_IMPORTED
    return Outcome.UNSETTLED if unknown or period.status == Status.RENEWAL_UNDER_REVIEW else Outcome.FAILED


def _sentence(company: Organization, period: Period, certification: Certification) -> str:
    span = f"from {period.first} to {period.last}"
    if certification.imported and period.status in _NOT_IMPORTED:
        return f"The register has no record of a permission in force for {company} {span}."
    return f"{company} had {_SAID[period.status]} {span}."


def _what_settles(plate: Plate, *, several: bool) -> str:
    if several:
        return "The full name of the company that stamped it, and the day, would settle it."
    known, needed = ("month", "day") if plate.month else ("year", "month")
    return f"The {known} alone cannot settle it. Ask the company for the {needed} in which this device was built."


def _ask_the_body() -> str:
    return "This entry came from an earlier register without its history. Ask the designated organization."
