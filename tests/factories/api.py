"""A client of the API that holds every answer against the published schema."""

import json
from functools import cache
from itertools import count

import requests
import schemathesis
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client

from certification.api.models import Scope
from certification.api.tokens.actions import create_token
from certification.sheets import write_csv
from tests.factories import designs

ROOT = "/api/v1/"
_numbers = count(1)


def secret_of(user, scopes=Scope.values):
    return create_token(by=user, name=f"Test token {next(_numbers)}", scopes=scopes)[1]


def upload(name, content):
    return SimpleUploadedFile(name, content)


@cache
def published_schema():
    return schemathesis.openapi.from_dict(Client().get(f"{ROOT}schema/").json())


class Api:
    """``Api(user).post("series/", {...}, expect=201)`` returns the JSON, or the bytes of a file.

    With ``expect=None`` any status will do.
    """

    def __init__(self, user=None, scopes=Scope.values):
        self.secret = user and secret_of(user, scopes)
        self.client = Client(headers={"Authorization": f"Bearer {self.secret}"} if user else {})

    def get(self, address, expect=200, **query):
        return self._checked(self.client.get(ROOT + address, query), expect)

    def results(self, address, **query):
        return self.get(address, **query)["results"]

    def post(self, address, body=None, expect=200, key=None):
        """As a form if the body holds a file, else as JSON."""
        body, options = body or {}, {"headers": {"Idempotency-Key": key} if key else {}}
        if any(isinstance(value, SimpleUploadedFile) for value in body.values()):
            body = {name: json.dumps(one) if isinstance(one, list | dict) else one for name, one in body.items()}
        else:
            options["content_type"] = "application/json"
        return self._checked(self.client.post(ROOT + address, body, **options), expect)

    def _checked(self, response, expect):
        self.response, content = response, response.getvalue()
        assert response.status_code == expect or expect is None, content[:2000]
        if response["Content-Type"] != "application/json":
            return content
        operation = response.resolver_match.func.cls.operations[response.request["REQUEST_METHOD"]]
        request = requests.Request(operation.method, "http://testserver/").prepare()
        headers = {"content-type": ["application/json"]}
        answer = schemathesis.Response(response.status_code, headers, content, request, elapsed=0, verify=False)
        published_schema().find_operation_by_id(operation.name).validate_response(answer)
        return json.loads(content)


def row_of(run):
    """A run of ``testruns.steam_run``, headed as a sheet is."""
    return {
        "Serial": run.serial,
        "Size": run.size,
        "Test date": str(run.test_date),
        "Set pressure (psig)": run.set_pressure_psig,
        "Opening pressure (psig)": run.opening_pressure_psig,
        "Reseat pressure (psig)": run.reseat_pressure_psig,
        "Flow pressure (psig)": run.flow_pressure_psig,
        "Steam quality (%)": run.steam_quality_pct,
        "Capacity (lb/hr)": round(run.capacity, 2),
    }


def csv_of(rows):
    return upload("runs.csv", b"".join(write_csv(list(rows[0]), [list(row.values()) for row in rows])))


def new_series(world):
    """The body that opens a series of a new design."""
    place = {"laboratory_id": world.laboratory.pk, "observer_id": world.observer.pk}
    return {"revision_id": designs.revision(world).pk, "method": "coefficient", "fluid": "steam", **place}
