from certification.jobs import delivery
from certification.jobs.mail import DELIVER
from certification.jobs.registry import job


@job(DELIVER, attempts=8, priority=5)
def deliver_mail(mail_id: int) -> None:
    delivery.deliver(mail_id)
