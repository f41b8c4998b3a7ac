"""The REST API and its schema."""

from portal import environment
from portal.settings.web import TRUSTED_PROXIES

API_ANONYMOUS_LIMIT = environment.whole_number("RELIEFCERT_API_LIMIT", default=600)
"""Requests a minute from one address without a token. 0 turns the limit off."""

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": ["certification.api.tokens.authentication.BearerToken"],
    "DEFAULT_THROTTLE_CLASSES": ["certification.api.core.throttling.AnonymousLimit"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_CONTENT_NEGOTIATION_CLASS": "certification.api.core.parsing.AlwaysJson",
    "DEFAULT_SCHEMA_CLASS": "certification.api.core.schema.OperationSchema",
    "EXCEPTION_HANDLER": "certification.api.core.errors.answer_exception",
    "DATE_INPUT_FORMATS": ["%Y-%m-%d"],
    "NUM_PROXIES": TRUSTED_PROXIES,
}

SPECTACULAR_SETTINGS = {
    "TITLE": "ReliefCert",
    "VERSION": "1",
    "DESCRIPTION": "Capacity certification of pressure relief devices. Figures are in the US unit that their name "
    "or their `unit` gives. Nothing is signed through the API.",
    "APPEND_COMPONENTS": {"securitySchemes": {"token": {"type": "http", "scheme": "bearer"}}},
    "COMPONENT_SPLIT_REQUEST": True,
    "ENUM_GENERATE_CHOICE_DESCRIPTION": False,
    "POSTPROCESSING_HOOKS": [],
    "SORT_OPERATIONS": False,
    "SORT_OPERATION_PARAMETERS": False,
}
