"""The words that every calculation shares. Their values are stored in databases and signed reports."""

from collections.abc import Iterator
from enum import EnumType, StrEnum
from typing import Any, Self


class Term(StrEnum):
    """A stored value with a label for people."""

    label: str

    def __new__(cls, value: str, label: str = "") -> Self:
        member = str.__new__(cls, value)
        member._value_ = value
        member.label = label or value.replace("-", " ").replace("_", " ").capitalize()
        return member

    @classmethod
    def choices(cls) -> list[tuple[str, str]]:
        return [(member.value, member.label) for member in cls]


class Section(Term):
    I = "I", "Section I"  # noqa: E741
    III = "III", "Section III"
    IV = "IV", "Section IV"
    VIII = "VIII", "Section VIII"


class Fluid(Term):
    STEAM = "steam"
    AIR = "air"
    GAS = "gas"
    WATER = "water"


class Service(Term):
    GENERAL = "general"
    ORGANIC_VAPOR = "organic-vapor", "Organic fluid vaporizer"
    FORCED_FLOW = "forced-flow", "Forced-flow steam generator"
    HIGH_TEMPERATURE_WATER = "high-temperature-water", "High-temperature water boiler"
    MAIN_STEAM = "main-steam"
    STEAM_BOILER = "steam-boiler", "Steam heating boiler"
    HOT_WATER = "hot-water", "Hot water boiler or heater"
    LIQUEFIED_GAS = "liquefied-gas"


FURTHER_METHODS: dict[str, "Method"] = {}
"""The names that ``calculations.methods.register`` has added to those below."""


class _WithFurtherMethods(EnumType):
    def __iter__(cls) -> Iterator[Any]:
        yield from super().__iter__()
        yield from FURTHER_METHODS.values()


class Method(Term, metaclass=_WithFurtherMethods):
    """The name of a method. All else about it is in its object, ``calculations.methods.procedure_for(method)``."""

    COEFFICIENT = "coefficient", "Coefficient of discharge"
    SLOPE = "slope"
    THREE_VALVE = "three-valve", "Three-valve"
    FLOW_FACTOR = "flow-factor"
    LOG_LINE = "log-line"
    POWER_ACTUATED = "power-actuated", "Power-actuated"
    ONE_SIZE = "one-size", "Flow resistance, one size"
    THREE_SIZE = "three-size", "Flow resistance, three sizes"
    COMBINATION = "combination", "Combination capacity factor"
    PRODUCTION = "production", "Production samples"

    @classmethod
    def including(cls, value: str, label: str) -> "Method":
        """The method of that name, which is added if it is new."""
        if value not in list(cls):
            member = str.__new__(cls, value)
            member._value_ = value
            member._name_ = value
            member.label = label or value
            FURTHER_METHODS[value] = member
        return cls(value)

    @classmethod
    def _missing_(cls, value: object) -> "Method | None":
        return FURTHER_METHODS.get(value) if isinstance(value, str) else None

    def __reduce_ex__(self, protocol: object) -> tuple[Any, ...]:
        return Method, (self.value,)


class DeviceKind(Term):
    SAFETY_VALVE = "safety-valve"
    SAFETY_RELIEF_VALVE = "safety-relief-valve"
    RELIEF_VALVE = "relief-valve"
    PILOT_OPERATED = "pilot-operated", "Pilot-operated valve"
    TEMPERATURE_AND_PRESSURE = "temperature-and-pressure", "Temperature-and-pressure valve"
    POWER_ACTUATED = "power-actuated", "Power-actuated valve"
    RUPTURE_DISK = "rupture-disk"
    DISK_COMBINATION = "disk-combination", "Valve and rupture disk in combination"
    BREAKING_PIN = "breaking-pin", "Valve and breaking pin in combination"
    NON_RECLOSING = "non-reclosing", "Spring-loaded non-reclosing device"


class Blowdown(Term):
    ADJUSTABLE = "adjustable"
    FIXED = "fixed"


class AreaBasis(Term):
    """What sets the flow area."""

    NOZZLE = "nozzle", "Nozzle throat"
    LIFT = "lift", "Lift and seat"
    NET_AREA = "net-area", "Minimum net flow area"


class Configuration(Term):
    VALVE_ALONE = "valve alone"
    WITH_DISK = "with disk"


class CapacityUnit(Term):
    LB_HR = "lb/hr", "lb/hr"
    SCFM = "SCFM", "SCFM"
    GPM = "gpm", "gpm"


class Verdict(Term):
    """From best to worst."""

    ACCEPTABLE = "acceptable"
    MORE_TESTS_REQUIRED = "more_tests_required"
    REFUSED = "refused"


class Severity(Term):
    NOTE = "note"
    WARNING = "warning"
    ERROR = "error"
