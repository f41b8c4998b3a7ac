"""The mail about an amendment."""

from certification.accounts.models import User
from certification.amendments.models import Amendment
from certification.amendments.steps import Step, next_step
from certification.jobs.mail import send_mail
from certification.organizations.roles import memberships, people_of


def ask_for_next_step(amendment: Amendment) -> list[User]:
    """Returns those who were asked."""
    step = next_step(amendment)
    wanted = "your consent" if step.step is Step.CONSENT else "a reviewer's decision"
    _send(amendment, step.people, f"waits for {wanted}")
    return step.people


def announce_proposal(amendment: Amendment) -> None:
    told = [amendment.proposed_by, *ask_for_next_step(amendment)]
    _send(amendment, [one for one in _concerned(amendment) if one not in told], "is proposed")


def announce_decision(amendment: Amendment) -> None:
    people = [one for one in _concerned(amendment) if one != amendment.decided_by]
    _send(amendment, people, f"is {amendment.state.label.lower()}")


def _concerned(amendment: Amendment) -> list[User]:
    people = list(people_of(*amendment.parties.all()))
    in_body = memberships(user=amendment.proposed_by, organization__kind="body").exists()
    return [*people, amendment.proposed_by] if in_body else people


def _send(amendment: Amendment, people: list[User], news: str) -> None:
    paragraphs = [
        f"{amendment.title}: {amendment.record_name}.",
        amendment.changes_in_words,
        f"Proposed by {amendment.proposed_by.name}. Reason: {amendment.reason}",
    ]
    if amendment.status in (Amendment.Status.PROPOSED, Amendment.Status.IN_EFFECT):
        paragraphs.append("\n".join(amendment.consequences))
    if amendment.decided_by and amendment.decision_note:
        paragraphs.append(f"{amendment.decided_by.name} wrote: {amendment.decision_note}")
    subject = f"{amendment} {news}: {amendment.record_name}"
    send_mail(people, subject=subject, body="\n\n".join(filter(None, paragraphs)), link=amendment.get_absolute_url())
