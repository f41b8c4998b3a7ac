import pytest
from django.core.mail import EmailMultiAlternatives, get_connection

from certification.jobs import queue
from certification.jobs.mail import DELIVER, Letter, release_kept, send_mail, send_many
from certification.jobs.models import Mail

pytestmark = pytest.mark.django_db


def test_each_recipient_gets_text_and_html_with_the_link(world, mailoutbox, settings):
    send_mail([world.engineer, "Other@example.org", world.engineer], subject="Ready", body="1 <b> 2", link="/r/1/")
    assert not mailoutbox
    queue.drain()
    assert [message.to for message in mailoutbox] == [["engineer@example.org"], ["other@example.org"]]
    assert mailoutbox[0].body == f"1 <b> 2\n\n{settings.SITE_URL}/r/1/\n"
    assert "1 &lt;b&gt; 2" in mailoutbox[0].alternatives[0].content


def test_text_cannot_add_a_header(mailoutbox):
    send_mail("a@example.org", subject="Type X\r\nBcc: b@example.org\x00", body="")
    [bad] = send_mail("a@example.org\nBcc: b@example.org", subject="Hello", body="")
    queue.drain()
    [message] = mailoutbox
    assert message.message()["Bcc"] is None
    assert message.subject.startswith("Type X Bcc:")
    assert "is not a mail address" in queue.latest(DELIVER, bad).error


def test_many_letters_take_few_queries(django_assert_max_num_queries):
    with django_assert_max_num_queries(10):
        send_many(Letter([f"{n}@example.org"], "Due", "Soon") for n in range(200))
    assert Mail.objects.count() == 200


def test_without_a_mail_server_it_stays_in_the_outbox_until_one_is_set(settings, mailoutbox):
    server, settings.MAIL_DELIVERY_BACKEND = settings.MAIL_DELIVERY_BACKEND, ""
    send_mail("a@example.org", subject="Kept", body="")
    queue.drain()
    assert not mailoutbox
    assert Mail.objects.get().sent_at is None

    settings.MAIL_DELIVERY_BACKEND = server
    release_kept()
    release_kept()
    assert queue.drain() == len(mailoutbox) == 1


def test_djangos_own_mail_goes_through_the_outbox(mailoutbox):
    outbox = get_connection("certification.jobs.backend.OutboxBackend")
    html = [("<p>Text</p>", "text/html")]
    EmailMultiAlternatives("Reset", "Text", to=["a@example.org"], alternatives=html, connection=outbox).send()
    assert Mail.objects.get().html == "<p>Text</p>"
    queue.drain()
    assert [message.subject for message in mailoutbox] == ["Reset"]
