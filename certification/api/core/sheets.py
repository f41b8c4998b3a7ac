"""The inputs of whatever goes through the sheet reader."""

import re
from typing import Any

from django.core.files.uploadedfile import UploadedFile
from rest_framework import serializers

from certification.api.core.inputs import Input, Text
from certification.sheets import ReadOptions, limits
from certification.sheets.options import DATE_ORDERS, DECIMALS, OF_ONE_FILE

_KEY = re.compile(r"decimal|date_order|encoding|worksheet|(column|unit|omit):[^\x00]+")
_CHOICES = {"decimal": DECIMALS, "date_order": DATE_ORDERS}


class Answered(Input):
    answers = serializers.DictField(
        child=Text(200),
        required=False,
        help_text="What the data leaves open, by key: `decimal`, `date_order`, `encoding`, `worksheet`, "
        "`unit:HEADING`, `column:HEADING`, or the key of a question in an error.",
    )

    def validate_answers(self, answers: dict[str, str]) -> dict[str, str]:
        if len(answers) > 2 * limits.MOST_COLUMNS:
            raise serializers.ValidationError("There are more answers than a sheet can have questions.")
        for key, answer in answers.items():
            if not (_KEY.fullmatch(key) or (key.startswith(OF_ONE_FILE) and "\x00" not in key)):
                raise serializers.ValidationError(f"“{key[:100]}” is not the key of a question.")
            if answer not in _CHOICES.get(key, [answer]):
                raise serializers.ValidationError(f"{key} is one of {', '.join(_CHOICES[key])}.")
        return answers


def options_of(data: dict[str, Any]) -> ReadOptions:
    return ReadOptions().answered(data.get("answers", {}))


def content_of(file: UploadedFile) -> bytes:
    """No more than it takes for the reader to tell that a file is too large."""
    return file.read(limits.MOST_BYTES + 1)
