"""What has become of a design, and how often."""

from dataclasses import dataclass
from random import Random

from benchmarks.register.companies import Cast, Company


@dataclass(frozen=True, kw_only=True)
class Story:
    share: int
    """How many there are beside every 100 certifications."""
    report: str = "accepted"
    """The status of the report of its nine runs; ``none`` if they have no report, and empty if there are no runs."""
    imported: bool = False
    production: str = ""
    """The outcome of its production test."""
    term: str = ""
    """``current`` or ``lapsed``."""
    twist: str = ""

    @property
    def certified(self) -> bool:
        return self.imported or self.report == "accepted"


STORIES = (
    Story(share=58, production="passed", term="current"),
    Story(share=6, production="passed", term="current", twist="assembled"),
    Story(share=1, production="passed", term="current", twist="suspended"),
    Story(share=1, production="passed", term="current", twist="revised"),
    Story(share=5),
    Story(share=3, twist="tests requested"),
    Story(share=4, production="open"),
    Story(share=2, production="failed"),
    Story(share=12, report="", imported=True, production="passed", term="current"),
    Story(share=4, report="", imported=True, term="current"),
    Story(share=4, report="", imported=True, term="lapsed"),
    Story(share=4, report="submitted"),
    Story(share=2, report="awaiting_observer"),
    Story(share=1, report="awaiting_manufacturer"),
    Story(share=1, report="returned"),
    Story(share=4, report="none"),
    Story(share=2, report=""),
    Story(share=1, report="", twist="ordered"),
)
"""The shares add up to 100 certifications and 1,000 runs."""


def stories_for(cast: Cast, certifications: int) -> list[tuple[Company, Story]]:
    """In random order. The first manufacturer has one of each at any size, so that its pages can be compared."""
    first, *others = cast.makers
    rest = [story for story in STORIES for _ in range(story.share * certifications // 100 - 1)]
    told = [(first, story) for story in STORIES] + [(others[at % len(others)], one) for at, one in enumerate(rest)]
    Random(2).shuffle(told)
    return told
