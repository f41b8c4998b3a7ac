"""An edition's limits and a method's ways, narrowed to one series."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

import numpy as np

from calculations import flow
from calculations.devices import Size
from calculations.editions import Edition, get_edition
from calculations.editions.clauses import Clauses
from calculations.editions.model import MethodRule, Overpressure, Scope
from calculations.evaluation.inputs import Basis
from calculations.evaluation.trial import Trial
from calculations.methods import Band, Covers, Procedure, procedure_for
from calculations.methods.bands import Array
from calculations.pressure import overpressure_rule
from calculations.vocabulary import DeviceKind, Fluid, Method, Section, Service
from calculations.wording import step
from calculations.working import Step

T = TypeVar("T")


def arrays(trials: Sequence[Trial]) -> tuple[Array, Array]:
    """Values and pressures."""
    values = np.array([trial.value for trial in trials], dtype=float)
    return values, np.array([trial.pressure_psi or 1.0 for trial in trials], dtype=float)


@dataclass(frozen=True)
class Rules:
    """Made only from a basis that has been checked."""

    basis: Basis

    @cached_property
    def edition(self) -> Edition:
        return get_edition(self.basis.edition)

    @property
    def clauses(self) -> Clauses:
        return self.edition.clauses

    @property
    def method(self) -> Method:
        return self.basis.method

    @cached_property
    def procedure(self) -> Procedure:
        return procedure_for(self.method)

    @cached_property
    def needs(self) -> MethodRule:
        return self.edition.methods[self.basis.section, self.method]

    @cached_property
    def clause(self) -> str:
        return self.clauses.disk_samples if self.production and self.disk else self.needs.clause

    @cached_property
    def kind(self) -> DeviceKind | None:
        """The device kind, which the method or the certified figure gives away where the basis is silent."""
        earned_by = [procedure_for(figure.method) for figure in self.basis.certified if self.production]
        # A combination factor comes with its valve's figure, and the valve is what is sampled.
        telling = [each for each in (self.procedure, *earned_by) if each.device_kind and not each.is_factor]
        if telling:
            return telling[0].device_kind
        return self.basis.device_kind or (DeviceKind.PILOT_OPERATED if self.basis.tested_without_pilot else None)

    @cached_property
    def disk(self) -> bool:
        return self.kind == DeviceKind.RUPTURE_DISK

    @cached_property
    def production(self) -> bool:
        return not self.procedure.certifies

    @property
    def at_one_setting(self) -> bool:
        """A result holds at the set pressure of its tests."""
        return self.procedure.covers == Covers.SETTING

    @property
    def whole_design(self) -> bool:
        return self.procedure.covers == Covers.DESIGN

    @property
    def recloses(self) -> bool:
        return not self.disk and self.kind != DeviceKind.NON_RECLOSING

    @property
    def all_at_one_pressure(self) -> bool:
        """The nine valves of a heating boiler's coefficient, HG-402.3(a)."""
        return self.procedure.uses_area and self.basis.service == Service.STEAM_BOILER

    @property
    def needs_different_pressures(self) -> bool:
        return self.procedure.different_pressures and not self.all_at_one_pressure

    @cached_property
    def takes_steam_run(self) -> bool:
        """A series on air or gas, in which a run on steam is checked but not averaged, UG-131(b)(1)."""
        on_air_or_gas = self.basis.fluid in (Fluid.AIR, Fluid.GAS)
        return self.basis.section == Section.VIII and on_air_or_gas and self.procedure.takes_steam_run

    @cached_property
    def overpressure(self) -> Overpressure:
        return overpressure_rule(self.basis.section, self.basis.service, self.basis.edition)

    @cached_property
    def sizes(self) -> dict[str, Size]:
        return {size.name: size for size in self.basis.design.sizes} if self.basis.design else {}

    @property
    def symbol(self) -> str:
        return "K_R" if self.disk else self.procedure.symbol

    def value_unit(self, fluid: Fluid) -> str:
        return "" if self.disk else self.procedure.value_unit(fluid)

    @property
    def result_unit(self) -> str:
        return "" if self.disk else self.procedure.result_unit(self.basis.fluid)

    def fit(self, values: Array, pressures_psi: Array) -> Band:
        return self.procedure.fit(values, pressures_psi, self.edition)

    @property
    def band_is_share_of_mean(self) -> bool:
        return not self.disk and not self.procedure.is_line

    def scoped(self, table: Mapping[Scope, T]) -> T | None:
        """The table's entry for this device kind, else for this service, else for this section."""
        for scope in (self.kind, (self.basis.section, self.basis.service), self.basis.section):
            if scope is not None and scope in table:
                return table[scope]
        return None

    def high_pressure_step(self, trial: Trial, method: Method) -> Step | None:
        """The factor N that a rating by that method would take at the run's pressure, where it is not 1."""
        pressure = trial.pressure_psia
        if trial.fluid != Fluid.STEAM or pressure < flow.HIGH_PRESSURE_FROM_PSIG:
            return None
        factor = float(flow.high_pressure_factor(pressure, self.basis.section, method, edition=self.basis.edition))
        return None if factor == 1 else step("tested-n", factor, self.clause, P=pressure)

    def high_pressure_gain_step(self, trial: Trial) -> Step | None:
        """The factor N, where it is over 1."""
        gain = flow.high_pressure_gain(trial.pressure_psia) if trial.fluid == Fluid.STEAM else 1.0
        return None if gain == 1 else step("tested-n", gain, self.clause, P=trial.pressure_psia)

    def devices(self, count: int) -> str:
        """Such as "2 more valves"."""
        noun = "disk" if self.disk else "run" if self.procedure.one_valve else "valve"
        return f"{count} more {'sample' if self.production else noun}{'' if count == 1 else 's'}"
