"""The bases of answers. A field is in an answer only if a serializer names it."""

from dataclasses import is_dataclass
from datetime import date, datetime
from enum import Enum
from functools import cache
from types import NoneType, UnionType
from typing import Any, get_args, get_origin, get_type_hints

from rest_framework import serializers

from certification.api.core.inputs import Choice
from certification.audit.models import Entry
from certification.files.models import StoredFile

_PLAIN: dict[type, type[serializers.Field[Any, Any, Any, Any]]] = {
    str: serializers.CharField,
    int: serializers.IntegerField,
    float: serializers.FloatField,
    bool: serializers.BooleanField,
    date: serializers.DateField,
    datetime: serializers.DateTimeField,
}


class Output(serializers.Serializer[Any]):
    pass


class Record(serializers.ModelSerializer[Any]):
    """Of a model. A relation is listed as ``name_id``."""

    def build_property_field(self, field_name: str, model_class: Any) -> Any:
        if field_name.endswith("_id"):
            return serializers.IntegerField, {"allow_null": model_class._meta.get_field(field_name).null}
        return super().build_property_field(field_name, model_class)


class Named(Output):
    """A person, an organization or an instrument, as far as anyone who sees the record may know it."""

    id = serializers.IntegerField()
    name = serializers.CharField(source="*")


class FileOut(Record):
    class Meta:
        model = StoredFile
        fields = ["name", "sha256", "size"]


class JobOut(Output):
    status = Choice(["queued", "running", "done", "failed"])
    error = serializers.CharField()


class HistoryEntry(Record):
    sentence = serializers.CharField()
    details = serializers.DictField()

    class Meta:
        model = Entry
        fields = ["id", "at", "action", "actor_name", "sentence", "details"]


def texts(**options: Any) -> serializers.ListField:
    return serializers.ListField(child=serializers.CharField(), **options)


@cache
def of_dataclass(kind: type) -> Any:
    """The serializer of a result of ``calculations``: each of its fields, under its own name."""
    return type(kind.__name__, (Output,), {name: _field(hint) for name, hint in get_type_hints(kind).items()})


def _field(hint: Any, **options: Any) -> Any:
    if get_origin(hint) is UnionType:
        return _field(next(one for one in get_args(hint) if one is not NoneType), allow_null=True)
    if get_origin(hint) in (tuple, list):
        return serializers.ListField(child=_field(get_args(hint)[0]), **options)
    if isinstance(hint, type) and is_dataclass(hint):
        return of_dataclass(hint)(**options)
    return Choice(hint, **options) if issubclass(hint, Enum) else _PLAIN[hint](**options)
