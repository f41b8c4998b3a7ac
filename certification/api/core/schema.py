"""Describe the operations in OpenAPI."""

from typing import Any

from django import forms
from drf_spectacular.openapi import AutoSchema
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, OpenApiResponse
from rest_framework import serializers

from certification.api.core import idempotency
from certification.api.core.errors import ErrorSerializer
from certification.api.core.inputs import Nothing
from certification.api.core.operations import Operation

_KEY = OpenApiParameter(
    idempotency.HEADER,
    location="header",
    pattern=idempotency.KEY_PATTERN,
    description="New for each thing that you do. A request that is sent again with it gets the first answer.",
)


class OperationSchema(AutoSchema):
    @property
    def operation(self) -> Operation:
        return self.view.operations[self.method]  # type: ignore[attr-defined]

    def get_operation_id(self) -> str:
        return self.operation.name

    def get_tags(self) -> list[str]:
        return [self.operation.tag]

    def get_summary(self) -> str:
        return self.operation.about.partition("\n")[0]

    def get_description(self) -> str:  # type: ignore[override]  # as drf-spectacular has it
        scope = f"Needs the scope `{self.operation.scope}`." if self.operation.scope else ""
        return "\n\n".join(filter(None, [self.operation.about.partition("\n")[2].strip(), scope]))

    def get_auth(self) -> list[dict[str, Any]]:
        return [{"token": []}, {}] if self.operation.public else [{"token": []}]

    def get_override_parameters(self) -> list[Any]:
        operation = self.operation
        own = [] if operation.query is Nothing else [operation.query]
        asked = [_parameter(*named) for named in operation.form().fields.items()] if operation.form else []
        return [*asked, *own, *([_KEY] if operation.scope else [])]

    def get_request_serializer(self) -> Any:
        return None if self.operation.body is Nothing else self.operation.body

    def get_response_serializers(self) -> Any:
        operation = self.operation
        errors = dict.fromkeys(("4XX", "5XX"), OpenApiResponse(ErrorSerializer, "`code` says what kind of error."))
        if operation.returns:
            return {operation.status: OpenApiResponse(operation.returns, "Done."), **errors}
        return {(200, *operation.media_types): OpenApiResponse(OpenApiTypes.BINARY, "The file."), **errors}

    def get_serializer_name(self, serializer: serializers.Serializer[Any], direction: Any) -> str:
        """``Out`` only keeps a serializer's name apart from its model's."""
        return type(serializer).__name__.removesuffix("Out")

    def _map_basic_serializer(self, serializer: Any, direction: Any) -> Any:
        """An answer has all its fields, always. A request may have no others."""
        schema = super()._map_basic_serializer(serializer, direction)
        if direction == "response":
            return schema | {"required": list(schema["properties"])}
        return schema | {"additionalProperties": False}


def _parameter(name: str, field: forms.Field) -> OpenApiParameter:
    unit = f" ({hint}, or with its own unit)" if (hint := getattr(field, "unit_hint", "")) else ""
    kinds = {forms.BooleanField: bool, forms.IntegerField: int, forms.DateField: OpenApiTypes.DATE}
    return OpenApiParameter(
        name,
        next((kind for field_class, kind in kinds.items() if isinstance(field, field_class)), str),  # type: ignore[arg-type]
        required=field.required,
        enum=[str(value) for value, _ in getattr(field, "choices", ()) if value != ""] or None,
        description=f"{field.label or name}{unit}. {field.help_text}".strip(),
    )
