"""A fictional register of any size, written in bulk."""

from benchmarks.register.companies import Cast, add_companies
from benchmarks.register.designs import add_designs
from benchmarks.register.stories import STORIES, stories_for

__all__ = ["STORIES", "Cast", "add_companies", "add_designs", "stories_for"]
