from django.db import transaction
from django.utils import timezone

from certification.audit import trail
from certification.audit.models import Entry
from certification.common.records import lock
from certification.directory.models import Book
from certification.files.store import store
from certification.jobs import queue
from certification.register.actions.listings import lock_numbers

BUILD = "directory.build_book"
_PUBLIC_SUBJECTS = ("register.certification", "register.permission", "organizations.organization", "evidence.doubt")


def is_current(book: Book | None) -> bool:
    """Asked for today, with no change to the register since."""
    if book is None or timezone.localdate(book.requested_at) != timezone.localdate():
        return False
    return not Entry.objects.filter(subject_type__in=_PUBLIC_SUBJECTS, at__gt=book.requested_at).exists()


@transaction.atomic
def request_book() -> Book:
    """Anyone may ask, so a book is started only if none is under way and the last is out of date."""
    lock_numbers()
    book = Book.objects.first()
    job = book and queue.latest(BUILD, book)
    if book and job and (job.unfinished or (book.file and is_current(book))):
        return book
    book = Book.objects.create()
    queue.enqueue(BUILD, subject=book, book_id=book.pk)
    return book


def build_book(book_id: int) -> None:
    from certification.directory.book import make_book  # the web processes never need WeasyPrint

    if not Book.objects.get(pk=book_id).file:
        today = timezone.localdate()
        pdf = make_book(today)
        with transaction.atomic():
            book = lock(Book.objects.all(), book_id)
            if not book.file:
                book.file, book.as_of = store(pdf, f"directory-{today}.pdf"), today
                book.save()
                trail.record("book.built", book, sha256=book.file.sha256)
