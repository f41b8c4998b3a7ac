import pytest

from benchmarks import register
from benchmarks.pages import pages
from certification.register.models import Certification
from certification.reports.models import Report
from certification.testruns.models import Run

LONGEST_API_PAGE = 200


@pytest.mark.slow
def test_no_page_or_list_makes_more_queries_for_more_rows(db):
    """Each kind of record is there once, and then three times: too few for a full page to hide a query a row."""
    cast = register.add_companies(3)
    one_of_each = [(cast.makers[0], story) for story in register.STORIES]
    register.add_designs(cast, one_of_each)
    visited = [page for group in pages(cast, LONGEST_API_PAGE).values() for page in group]
    few, before = {page: page.count_queries() for page in visited}, rows()
    for _ in range(2):
        register.add_designs(cast, one_of_each)
    assert rows() == [3 * count for count in before]
    assert len(visited) > 40
    grown = {page.name: (few[page], count) for page in visited if (count := page.count_queries()) > few[page]}
    assert not grown


def rows():
    return [model.objects.count() for model in (Certification, Report, Run)]
