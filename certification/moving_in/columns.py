"""The columns of a register sheet. A row is one size of one certification, or one company's term under it."""

from collections.abc import Mapping

from calculations.methods import procedures
from calculations.vocabulary import Blowdown, CapacityUnit, DeviceKind, Fluid, Section, Service, Term
from certification.sheets import Column, Kind
from certification.sheets.design_columns import AREA, PRESSURE_RANGE

GAS_AND_LIQUID = "gas and liquid"
BTU_HR = "Btu/hr"


def _wordings(*terms: Term) -> dict[str, object]:
    return {wording: term.value for term in terms for wording in (term.value, term.label)}


def _choice(field: str, name: str, choices: Mapping[str, object], *spellings: str) -> Column:
    return Column(field, name, Kind.CHOICE, choices=choices, spellings=spellings)


def _figure(field: str, name: str, unit: str = "", *spellings: str) -> Column:
    return Column(field, name, Kind.NUMBER, units=(unit,) if unit else (), spellings=spellings, positive=True)


_SECTIONS = _wordings(*Section) | {"1": "I", "3": "III", "4": "IV", "8": "VIII", "VIII-1": "VIII"}
_METHODS = _wordings(*(procedure.method for procedure in procedures() if procedure.certifies))
_FLUIDS = _wordings(*Fluid) | {GAS_AND_LIQUID: GAS_AND_LIQUID}
_RESISTANCES = {"K_RG": "gas", "KRG": "gas", "K_RL": "water", "KRL": "water"} | dict.fromkeys(
    ("K_RGL", "KRGL"), GAS_AND_LIQUID
)
_FLOW_UNITS = _wordings(*CapacityUnit) | {BTU_HR: BTU_HR, "PPH": "lb/hr", "lb/hr/psia": "lb/hr", "SCFM/psia": "SCFM"}
_STATUSES = dict.fromkeys(("current", "active", "pending", "lapsed", "expired"), "by its dates") | {
    "suspended": "suspended",
    "withdrawn": "withdrawn",
}

IDENTITY = (
    Column("number", "Certification number", spellings=("Cert number", "Certificate number"), required=True),
    Column("holder", "Holder", spellings=("Manufacturer", "Maker"), required=True),
    Column("type_number", "Type", spellings=("Type number", "Design"), required=True),
)
CERTIFICATION = (
    _choice("device_kind", "Device kind", _wordings(*DeviceKind), "Device", "Device type"),
    _choice("section", "Section", _SECTIONS, "Code section"),
    _choice("service", "Service", _wordings(*Service)),
    _choice("blowdown", "Blowdown", _wordings(*Blowdown)),
    _choice("method", "Method", _METHODS, "Certification method"),
    _choice("fluid", "Test fluid", _FLUIDS | _RESISTANCES, "Test medium"),
    Column("fluids", "Certified for", spellings=("Certified fluids", "Certified media")),
    Column("certified_on", "Certified on", Kind.DATE, spellings=("Certification date",)),
    _choice("status", "Status", _STATUSES),
    Column("suspended_on", "Suspended on", Kind.DATE),
    Column("withdrawn_on", "Withdrawn on", Kind.DATE),
    Column("edition", "Edition"),
)
SIZE = (
    Column("size", "Size"),
    Column("inlet", "Inlet", spellings=("Inlet size",)),
    Column("outlet", "Outlet", spellings=("Outlet size",)),
    Column("orifice_letter", "Orifice letter"),
    AREA,
    *PRESSURE_RANGE,
)
FIGURE = (
    Column("value", "Certified figure", Kind.NUMBER, spellings=("Certified value",)),
    _choice("flow_unit", "Flow in", _FLOW_UNITS, "Flow unit"),
    _figure("set_pressure_psig", "At set pressure", "psig"),
    _figure("exponent", "Exponent"),
    _figure("molecular_weight", "Molecular weight"),
    _figure("specific_heat_ratio", "Specific heat ratio"),
    _figure("compressibility", "Compressibility"),
    Column("temperature_f", "Gas temperature", Kind.NUMBER, units=("°F",)),
)
TERM = (
    Column("granted_on", "Granted on", Kind.DATE, spellings=("Grant date", "Granted")),
    Column("expires_on", "Expires on", Kind.DATE, spellings=("Expiry date", "Expiry", "Expires", "Expiration date")),
)
AUTHORIZATION = (
    Column("authorization", "Authorization number", spellings=("Certificate of Authorization",)),
    Column("plant", "Plant"),
    Column("authorized_from", "Authorized from", Kind.DATE),
    Column("authorized_until", "Authorized until", Kind.DATE),
)
COLUMNS = (*IDENTITY, *CERTIFICATION, *SIZE, *FIGURE, Column("assembler", "Assembler"), *TERM, *AUTHORIZATION)
NAMES = {column.field: column.name for column in COLUMNS}
LONGEST = {"holder": 200, "assembler": 200, "type_number": 100, "size": 50, "inlet": 50, "outlet": 50}
LONGEST |= {"orifice_letter": 5, "authorization": 50, "plant": 300}
