"""The fields of requests. They check types and bounds only: the rules are in the actions."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

from django.http import QueryDict
from rest_framework import serializers

from certification.api.core.parsing import read_json
from certification.files.documents import uploaded

LARGEST_ID = 2**63 - 1


class Input(serializers.Serializer[Any]):
    """Refuses a name that it does not know, since a misspelt one would else be dropped unseen."""

    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, Mapping) and (unknown := [name for name in data if name not in self.fields]):
            known = f"There is no such input. These are read: {', '.join(self.fields) or 'none'}."
            raise serializers.ValidationError({name[:100]: [known] for name in unknown[:20]})
        return super().to_internal_value(data)

    @classmethod
    def read(cls, data: Any) -> dict[str, Any]:
        plain = cls()._from_parts(data) if isinstance(data, QueryDict) else data
        serializer = cls(data=plain)
        serializer.is_valid(raise_exception=True)
        return dict(serializer.validated_data)

    def _from_parts(self, parts: QueryDict) -> dict[str, Any]:
        """In a form, an object is written as JSON; so is a list, unless it comes as one part for each item."""
        plain: dict[str, Any] = {}
        for name, values in parts.lists():
            is_list = isinstance(self.fields.get(name), serializers.ListField | serializers.ListSerializer)
            if is_list or isinstance(self.fields.get(name), serializers.DictField):
                values = [read_json(one) if str(one).lstrip().startswith(("[", "{")) else one for one in values]
            if is_list and not isinstance(values[0], list):
                plain[name] = values
            elif len(values) == 1:
                plain[name] = values[0]
            else:
                raise serializers.ValidationError({name[:100]: ["It is given more than once."]})
        return plain


class Id(serializers.IntegerField):
    def __init__(self, **options: Any) -> None:
        super().__init__(min_value=1, max_value=LARGEST_ID, **options)


class Figure(serializers.FloatField):
    def __init__(self, **options: Any) -> None:
        super().__init__(min_value=-1e12, max_value=1e12, **options)

    def to_internal_value(self, data: Any) -> float:
        if isinstance(data, bool) or not math.isfinite(value := super().to_internal_value(data)):
            self.fail("invalid")
        return value


class Text(serializers.CharField):
    def __init__(self, longest: int = 5000, **options: Any) -> None:
        super().__init__(max_length=longest, **options)


class Choice(serializers.ChoiceField):
    def __init__(self, terms: Iterable[str], **options: Any) -> None:
        super().__init__([str(term) for term in terms], **options)


class DocumentFile(serializers.FileField):
    """A drawing or a certificate, as the actions take it."""

    def to_internal_value(self, data: Any) -> Any:
        return uploaded(super().to_internal_value(data))


class Nothing(Input):
    pass


class Reason(Input):
    reason = Text(help_text="It stays in the record's history.")


def ids(**options: Any) -> serializers.ListField:
    return serializers.ListField(child=Id(), max_length=500, **options)


def optional_text(longest: int = 5000, **options: Any) -> Text:
    return Text(longest, required=False, allow_blank=True, **options)
