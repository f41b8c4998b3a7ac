"""Lay the directory out as a book. It is set a part at a time, so that memory does not grow with the layout."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from io import BytesIO
from itertools import groupby, islice

from pypdf import PdfWriter
from pypdf.constants import PageLabelStyle

from certification.directory.entries import Entry, all_entries
from certification.register.annotations import certifications_on
from certification.signing.rendering import lay_out

_PART = 40


@dataclass(frozen=True)
class Place:
    holder: str
    holder_id: int
    title: str
    page: int


def make_book(day: date) -> bytes:
    writer, places = PdfWriter(), []
    rows = certifications_on(day).order_by("holder__name", "holder", "design__type_number", "number")
    for part in _parts(all_entries(rows)):
        places += _add_part(writer, part, day)
    chapters = [list(group) for _, group in groupby(places, key=lambda place: place.holder_id)]
    front = lay_out("directory/book_front.html", {"day": day, "chapters": chapters, "count": len(places)})
    writer.merge(0, BytesIO(front.write_pdf()), import_outline=False)
    _add_bookmarks(writer, chapters, len(front.pages))
    writer.add_metadata({"/Title": f"Directory of certified pressure relief devices, {day}"})
    output = BytesIO()
    writer.write(output)
    return output.getvalue()


def _parts(entries: Iterable[Entry]) -> Iterator[list[Entry]]:
    for _, of_holder in groupby(entries, key=lambda entry: entry.listing.holder_id):
        while part := list(islice(of_holder, _PART)):
            yield part


def _add_part(writer: PdfWriter, part: list[Entry], day: date) -> list[Place]:
    first, holder = len(writer.pages) + 1, part[0].listing.holder
    document = lay_out("directory/book_part.html", {"entries": part, "holder": holder, "day": day, "first": first})
    pages: dict[str, int] = {}
    for number, page in enumerate(document.pages, start=first):
        pages = dict.fromkeys(page.anchors, number) | pages
    writer.append(BytesIO(document.write_pdf()), import_outline=False)
    return [
        Place(holder.name, holder.pk, f"{entry.design.type_number} ({entry.number})", pages[f"entry-{index}"])
        for index, entry in enumerate(part)
    ]


def _add_bookmarks(writer: PdfWriter, chapters: list[list[Place]], front_pages: int) -> None:
    writer.set_page_label(0, front_pages - 1, PageLabelStyle.LOWERCASE_ROMAN)
    writer.add_outline_item(title="Contents", page_number=0)
    if chapters:
        writer.set_page_label(front_pages, len(writer.pages) - 1, PageLabelStyle.DECIMAL)
    for chapter in chapters:
        first = front_pages + chapter[0].page - 1
        parent = writer.add_outline_item(title=chapter[0].holder, page_number=first, is_open=False)
        for place in chapter:
            writer.add_outline_item(title=place.title, page_number=front_pages + place.page - 1, parent=parent)
    writer.page_mode = "/UseOutlines"
