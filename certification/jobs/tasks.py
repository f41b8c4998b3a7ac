from certification.jobs import delivery, housekeeping
from certification.jobs.mail import DELIVER
from certification.jobs.registry import job


@job(DELIVER, attempts=8, priority=5)
def deliver_mail(mail_id: int) -> None:
    delivery.deliver(mail_id)


@job("jobs.tidy", daily=True, priority=9)
def tidy() -> None:
    housekeeping.tidy()
