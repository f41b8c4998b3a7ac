"""The visible part of a signature. WeasyPrint sets it, so that a name in any script looks as it does on the page."""

from dataclasses import dataclass
from io import BytesIO
from typing import Any

from django.utils import timezone
from pyhanko.pdf_utils.content import ResourceType
from pyhanko.pdf_utils.generic import DictionaryObject
from pyhanko.pdf_utils.layout import BoxConstraints
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.pdf_utils.writer import BasePdfFileWriter
from pyhanko.stamp import BaseStamp, BaseStampStyle

from certification.signing.rendering import lay_out

WIDTH_PT, HEIGHT_PT = 170, 51
"""The page size in ``pdf/stamp.css``. The stamp is scaled to fit its field."""


@dataclass(frozen=True)
class StampStyle(BaseStampStyle):
    border_width: int = 0
    name: str = ""
    fingerprint: str = ""

    def create_stamp(self, writer: BasePdfFileWriter, box: BoxConstraints, text_params: dict[str, Any]) -> BaseStamp:
        return _Stamp(writer, self, box)


class _Stamp(BaseStamp):
    def _render_inner_content(self) -> list[bytes]:
        context = {"name": self.style.name, "fingerprint": self.style.fingerprint, "time": timezone.now()}
        source = PdfFileReader(BytesIO(lay_out("pdf/stamp.html", context).write_pdf()))
        page, resources = source.find_page_for_modification(0)
        assert self.writer is not None
        for kind in (ResourceType.FONT, ResourceType.EXT_G_STATE, ResourceType.XOBJECT):
            for name, resource in resources.get_object().get(kind.value, DictionaryObject()).get_object().items():
                self.set_resource(kind, name, self.writer.import_object(resource))
        scale = min(self.box.width / WIDTH_PT, self.box.height / HEIGHT_PT)
        left, bottom = (self.box.width - WIDTH_PT * scale) / 2, (self.box.height - HEIGHT_PT * scale) / 2
        return [b"%.4f 0 0 %.4f %.4f %.4f cm" % (scale, scale, left, bottom), page.get_object()["/Contents"].data]
