"""What the users of a busy portal do, over and over, and what each was told has been saved."""

from collections.abc import Iterator
from itertools import count, cycle

from benchmarks import work
from benchmarks.pages import pages
from benchmarks.register.companies import Cast, Company
from benchmarks.sheets import run_rows
from benchmarks.visiting import Visitor
from certification.accounts.models import User
from certification.reports.models import Report, Status
from certification.reviews.models import Comment
from certification.testruns.models import Series


class Reader:
    """Of the public pages. The others read too."""

    def __init__(self, port: int, cast: Cast, user: User | None = None) -> None:
        self.visitor, listed = Visitor(port, user), pages(cast, 10)
        self.addresses = [page.address for page in (*listed["Directory search"], *listed["Find a device"])]
        self.saved: list[object] = []

    def steps(self) -> Iterator[object]:
        """Without end, one request each."""
        return map(self.visitor.get, cycle(self.addresses))

    def lost(self) -> int:
        """How many of the writes that were confirmed are not on record exactly once."""
        return 0


class Engineer(Reader):
    """Opens a series and enters its runs through the API, and reads its page. Asks for one report."""

    def __init__(self, port: int, cast: Cast, maker: Company) -> None:
        super().__init__(port, cast, maker.signer)
        self.setup = work.setup_at(cast.laboratories[0]) | {"revision_id": work.new_revision(maker).pk}
        self.rows, self.reports = run_rows(), list[int]()
        self.series: list[int] = []

    def steps(self) -> Iterator[object]:
        while True:
            series = self.visitor.post("series/", 201, **self.setup)["id"]
            self.visitor.post(f"series/{series}/runs/", 200, rows=self.rows)
            self.series.append(series)
            self.saved += [series, self.rows]
            yield from map(self.visitor.get, ("/", "/series/", "/certifications/", f"/series/{series}/"))
            if not self.reports and b'"status":"done"' in self.visitor.get(
                f"/api/v1/series/{self.series[0]}/evaluation/"
            ):
                self.reports.append(self.visitor.post(f"series/{self.series[0]}/reports/", 202)["id"])
                self.saved.append(self.reports)

    def lost(self) -> int:
        whole = [
            one
            for one in Series.objects.filter(pk__in=self.series)
            if one.runs.count() == len(self.rows) and one.evaluations.count() == 1 and one.standing == "acceptable"
        ]
        made = Report.objects.filter(pk__in=self.reports, status=Status.AWAITING_OBSERVER).exclude(file=None)
        return len(self.series) - len(whole) + len(self.reports) - made.count()


class Reviewer(Reader):
    """Reads the queue, and comments through the page on the same report as all the others."""

    def __init__(self, port: int, cast: Cast, user: User) -> None:
        super().__init__(port, cast, user)
        self.report = Report.objects.filter(status=Status.SUBMITTED).latest("pk").pk

    def steps(self) -> Iterator[object]:
        for number in count():
            yield from map(self.visitor.get, ("/", "/reviews/", f"/reviews/reports/{self.report}/"))
            text = f"Fictional comment {number} of visitor {id(self)}"
            self.visitor.submit(f"/reviews/reports/{self.report}/comment/", text=text)
            self.saved.append(text)

    def lost(self) -> int:
        return sum(Comment.objects.filter(report=self.report, text=text).count() != 1 for text in self.saved)
