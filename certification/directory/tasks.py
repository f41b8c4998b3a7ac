from certification.directory import actions
from certification.jobs.registry import job


@job(actions.BUILD, priority=9)
def build_book(book_id: int) -> None:
    actions.build_book(book_id)
