from django.urls import path

from certification.api import views
from certification.api.core.routes import url_patterns
from certification.api.resources import (
    amendments,
    calculators,
    design_reviews,
    designs,
    directory,
    doubts,
    grants,
    imports,
    laboratories,
    nameplates,
    organizations,
    people,
    production_tests,
    register,
    reports,
    reviews,
    runs,
    series,
    supplements,
    verification,
    workbooks,
)

_TOPICS = (
    *(directory, nameplates, calculators, verification),
    *(organizations, people, grants, laboratories),
    *(designs, supplements),
    *(series, runs, workbooks, reports, reviews, design_reviews, register, doubts, production_tests, imports),
    amendments,
)
OPERATIONS = [operation for topic in _TOPICS for operation in topic.routes.operations]

app_name = "api"
urlpatterns = [
    path("", views.browse, name="browse"),
    path("schema/", views.schema, name="schema"),
    *url_patterns(OPERATIONS),
]
