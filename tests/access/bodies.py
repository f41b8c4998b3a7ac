"""What the pages and the API are both sent."""

from certification.files.store import read
from tests.access.records import REGISTER
from tests.factories import testruns
from tests.factories.api import csv_of, row_of
from tests.factories.organizations import PDF

FILE = ("document.pdf", PDF)
REGISTER_FILE = ("register.csv", REGISTER.read_bytes())
REASON = {"reason": "A reason"}
WITHDRAWAL = REASON | {"withdrawn_from": "@today"}
PERIOD = {"valid_from": "@today", "valid_until": "@today"}
AUTHORIZATION = PERIOD | {"designator": "UV", "number": "UV-NEW", "plant": "Plant"}
COMPANY = {"kind": "manufacturer", "name": "Another Example", "address": "3 Example Road"}
INVITEE = {"name": "Test Invitee", "email": "invitee@example.org"}
INSTRUMENT = {"name": "Scale", "serial": "S-1"}
DAY = {"on": "@today"}
REMEDY = {"cause": "A cause", "remedy": "A remedy"}
METHOD = {"method": "coefficient", "fluid": "steam"}
SIZE = {"name": "1D2", "inlet_diameter_in": 1, "diameter_in": 0.4, "min_pressure_psig": 15, "max_pressure_psig": 300}
DETAILS = {
    "fluids": ["steam"],
    "set_pressure_definition": "Popping pressure",
    "blowdown": "adjustable",
    "area_basis": "nozzle",
    "drawing": FILE,
    "drawing_number": "D-1",
    "drawing_revision": "A",
}
IDENTITY = {"type_number": "EX-NEW", "device_kind": "safety-valve", "section": "VIII", "service": "general"}
CHANGE = {"change": "flow-path", "description": "A change"}

PLATE = {"number": "@number", "size": "1D2", "set_pressure": 100, "capacity": 600}
PLATE |= {"year": lambda values: values["today"].year}
NEED = {"section": "VIII", "fluid": "steam", "set_pressure": 100, "capacity": 100}
DEVICE = {"size": "1D2", "set_pressure": 100, "fluid": "steam"}


def row(values):
    return row_of(testruns.steam_run("V-NEW"))


def sheet(values):
    return "runs.csv", csv_of([row(values)]).read()


def certificate(values):
    return "certificate.pdf", read(values["certification"].listings.first().certificate)


def own_name(values):
    return values["maker"].name
