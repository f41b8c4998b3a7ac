"""Damage the sample sheets at random and read them: nothing but the reader's own errors may come out.

python -m tests.certification.sheets.fuzz [SECONDS] [SEED]
"""

import io
import random
import re
import signal
import sys
import tempfile
import time
import traceback
import zipfile
from collections import Counter
from pathlib import Path

from certification.sheets import ReadOptions, SheetError, read_runs

SAMPLES = [path.read_bytes() for path in sorted((Path(__file__).parent / "samples").glob("[a-z]*"))]
TOKENS = (
    *("", " ", '"', ",", ";", "\t", "\n", "\r", "\x00", "-", "0", "-1", "1e999", "1e-320", "NaN", "9" * 30, "1048576"),
    *("1,234", "1.234", "1 1/2", "½", "²", "٣", "03/04/2026", "31.02.26", "2-Jan", "n/a", "#DIV/0!", "=A1", "'=", "%"),
    *("psi", "(psia)", "barg", "(°C)", "kg/h", "SCFM", "Unit", "Serial", "Size", "Flow pressure", "Barometer", "Mean"),
    *("XFD1048576", "A0", "A1:XFD1048576", "s", "b", "d", "e", "str", "inlineStr", "date", "float", "true", "\u200b"),
)
OPTIONS = (
    ReadOptions(),
    ReadOptions(decimal="comma", date_order="dmy", worksheet="all", encoding="cp1250"),
    ReadOptions(worksheet="Faults", units={"Flow pressure": "bara"}, columns={"Remarks": "Capacity"}),
)


def damaged(data, chance):
    if data.startswith(b"PK") and chance.random() < 0.9:
        return _damage_part(data, chance)
    if data.startswith((b"PK", b"\xd0\xcf")) or chance.random() < 0.15:
        return _damage_bytes(data, chance)
    return _damage_words(data, chance, rb"[^,;\t\r\n]*" if chance.random() < 0.7 else rb"\w+|\W")


def _damage_bytes(data, chance):
    data = bytearray(data)
    for _ in range(chance.randint(1, 8)):
        data[chance.randrange(len(data))] = chance.choice((0, 1, 0x7F, 0xFF, chance.randrange(256)))
    return bytes(data[: chance.randrange(len(data))] if chance.random() < 0.1 else data)


def _damage_words(data, chance, pattern):
    for _ in range(chance.randint(1, 5)):
        words = list(re.finditer(pattern, data))
        if not words:
            break
        start, end = chance.choice(words[: chance.choice((30, None))]).span()
        token = chance.choice(TOKENS).encode()
        new = chance.choice((token, token, data[start:end] + b" " + token, chance.choice(words)[0]))
        data = data[:start] + new + data[end:]
    return data


def _damage_part(data, chance):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    name = chance.choice([name for name in parts if re.search("sheet|content.xml|Strings|xl/styles|workbook", name)])
    pattern = chance.choice((rb'(?<==")[^":]*(?=")', rb"(?<=>)[^<]+(?=<)", rb"<[^<>]*/>", rb' [\w:-]+="[^":]*"'))
    parts[name] = _damage_words(parts[name], chance, pattern)
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return packed.getvalue()


def attempt(seed):
    chance = random.Random(seed)
    return damaged(chance.choice(SAMPLES), chance), chance.choice(OPTIONS)


def outcome(data, options):
    try:
        read_runs(data, options)
    except SheetError as refusal:
        str(refusal).encode()
        return "refused"
    return "read"


class Hang(BaseException):
    pass


def _interrupt(*_):
    raise Hang


def main(seconds=600, seed=0):
    signal.signal(signal.SIGPROF, _interrupt)
    counts, until = Counter(), time.monotonic() + seconds
    while time.monotonic() < until:
        data, options = attempt(seed := seed + 1)
        signal.setitimer(signal.ITIMER_PROF, 3)
        try:
            counts[outcome(data, options)] += 1
        except (Exception, Hang):
            counts["crashed"] += 1
            with tempfile.NamedTemporaryFile(prefix=f"sheet-{seed}-", delete=False) as kept:
                kept.write(data)
            print(f"Seed {seed}, kept as {kept.name}:\n{traceback.format_exc(limit=-2)}", flush=True)
    print(dict(counts))
    return bool(counts["crashed"])


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
