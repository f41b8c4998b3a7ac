"""An edition's limits, narrowed to one series."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

from calculations.devices import Size
from calculations.editions import Edition, get_edition
from calculations.editions.model import MethodRule, Overpressure, Scope
from calculations.evaluation.inputs import Basis
from calculations.pressure import overpressure_rule
from calculations.vocabulary import DeviceKind, Fluid, Method, Section, Service

T = TypeVar("T")

DISK_METHODS = (Method.ONE_SIZE, Method.THREE_SIZE)
WATER_METHODS = (Method.FLOW_FACTOR, Method.LOG_LINE)
LINE_METHODS = (Method.LOG_LINE, Method.POWER_ACTUATED)
WHOLE_DESIGN_METHODS = (Method.COEFFICIENT, Method.THREE_SIZE, Method.PRODUCTION)
ONE_PRESSURE_METHODS = (Method.THREE_VALVE, Method.COMBINATION)
ONE_VALVE_METHODS = (Method.POWER_ACTUATED, Method.COMBINATION)
STEAM_RUN_METHODS = (Method.COEFFICIENT, Method.SLOPE, Method.THREE_VALVE)


@dataclass(frozen=True)
class Rules:
    """Made only from a basis that has been checked."""

    basis: Basis

    @cached_property
    def edition(self) -> Edition:
        return get_edition(self.basis.edition)

    @property
    def method(self) -> Method:
        return self.basis.method

    @cached_property
    def needs(self) -> MethodRule:
        return self.edition.methods[self.basis.section, self.method]

    @cached_property
    def clause(self) -> str:
        return self.edition.term_clauses["UD"] if self.production and self.disk else self.needs.clause

    @cached_property
    def kind(self) -> DeviceKind | None:
        """The device kind, which the method or the certified figure gives away where the basis is silent."""
        methods = {self.method, *(figure.method for figure in self.basis.certified if self.production)}
        if methods.intersection(DISK_METHODS):
            return DeviceKind.RUPTURE_DISK
        return DeviceKind.POWER_ACTUATED if Method.POWER_ACTUATED in methods else self.basis.device_kind

    @cached_property
    def disk(self) -> bool:
        return self.kind == DeviceKind.RUPTURE_DISK

    @cached_property
    def production(self) -> bool:
        return self.method == Method.PRODUCTION

    @property
    def recloses(self) -> bool:
        return not self.disk and self.kind != DeviceKind.NON_RECLOSING

    @property
    def all_at_one_pressure(self) -> bool:
        """The nine valves of a heating boiler's coefficient, HG-402.3(a)."""
        return self.method == Method.COEFFICIENT and self.basis.service == Service.STEAM_BOILER

    @property
    def needs_different_pressures(self) -> bool:
        return not (self.disk or self.production or self.all_at_one_pressure or self.method in ONE_PRESSURE_METHODS)

    @cached_property
    def takes_steam_run(self) -> bool:
        """A series on air or gas, in which a run on steam is checked but not averaged, UG-131(b)(1)."""
        on_air_or_gas = self.basis.fluid in (Fluid.AIR, Fluid.GAS)
        return self.basis.section == Section.VIII and on_air_or_gas and self.method in STEAM_RUN_METHODS

    @cached_property
    def overpressure(self) -> Overpressure:
        return overpressure_rule(self.basis.section, self.basis.service, self.basis.edition)

    @cached_property
    def sizes(self) -> dict[str, Size]:
        return {size.name: size for size in self.basis.design.sizes} if self.basis.design else {}

    def scoped(self, table: Mapping[Scope, T]) -> T | None:
        """The table's entry for this device kind, else for this service, else for this section."""
        for scope in (self.kind, (self.basis.section, self.basis.service), self.basis.section):
            if scope is not None and scope in table:
                return table[scope]
        return None

    def devices(self, count: int) -> str:
        """Such as "2 more valves"."""
        noun = "disk" if self.disk else "run" if self.method in ONE_VALVE_METHODS else "valve"
        return f"{count} more {'sample' if self.production else noun}{'' if count == 1 else 's'}"
