"""Stand-ins for the drawings and certificates that people would upload."""

from io import BytesIO

from django.utils.text import slugify
from PIL import Image, ImageDraw

from certification.files.documents import Document


def paper(title: str) -> Document:
    image, content = Image.new("L", (800, 500), "white"), BytesIO()
    draw = ImageDraw.Draw(image)
    draw.rectangle((20, 20, 780, 480), outline="black", width=2)
    draw.text((400, 250), f"{title}\n\nA fictional document of the ReliefCert demo", anchor="mm", font_size=28)
    image.save(content, "PNG")
    return Document(content.getvalue(), f"{slugify(title)}.png")
