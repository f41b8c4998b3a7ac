"""Which kinds of device an edition certifies, on which fluids, and under which designator."""

from collections.abc import Mapping
from dataclasses import dataclass

from calculations.vocabulary import DeviceKind, Fluid, Section, Service

FluidScope = DeviceKind | Service | Section


@dataclass(frozen=True, kw_only=True)
class Certifiable:
    kinds: Mapping[Section, tuple[DeviceKind, ...]]
    kinds_barred: Mapping[Service, tuple[DeviceKind, ...]]
    """Kinds that the service's section has, but not for this service."""
    fluids: Mapping[FluidScope, tuple[Fluid, ...]]
    """A kind's entry goes before a service's, and that before a section's. With no entry, every fluid is rated."""
    designators: Mapping[DeviceKind | Section, str]
    """A kind's entry goes before a section's. ``Edition.designators`` says what each one stands for."""
    assembled: tuple[str, ...]
    """The designators that someone other than the manufacturer may assemble and stamp."""

    def has_kind(self, section: Section, kind: DeviceKind) -> bool:
        return kind in self.kinds.get(section, ())

    def designator_for(self, section: Section, kind: DeviceKind | None = None) -> str:
        """Empty for a section that the edition does not have.

        >>> CERTIFIABLE_1998.designator_for(Section.VIII, DeviceKind.RUPTURE_DISK)
        'UD'
        """
        if kind is not None and kind in self.designators:
            return self.designators[kind]
        return self.designators.get(section, "")

    def fluid_scope(self, section: Section, service: Service, kind: DeviceKind | None = None) -> FluidScope | None:
        """Which of the three limits the fluids, if any does."""
        return next((scope for scope in (kind, service, section) if scope in self.fluids), None)

    def fluids_for(self, section: Section, service: Service, kind: DeviceKind | None = None) -> tuple[Fluid, ...]:
        """The fluids that such a device may be certified for and rated on.

        >>> [str(fluid) for fluid in CERTIFIABLE_1998.fluids_for(Section.I, Service.ORGANIC_VAPOR)]
        ['steam', 'gas']
        """
        scope = self.fluid_scope(section, service, kind)
        return tuple(Fluid) if scope is None else self.fluids[scope]


_VALVES = (DeviceKind.SAFETY_VALVE, DeviceKind.SAFETY_RELIEF_VALVE, DeviceKind.RELIEF_VALVE)
_COMPRESSIBLE = (Fluid.STEAM, Fluid.AIR, Fluid.GAS)

CERTIFIABLE_1998 = Certifiable(
    kinds={
        Section.I: (*_VALVES, DeviceKind.PILOT_OPERATED, DeviceKind.POWER_ACTUATED),
        Section.III: (*_VALVES, DeviceKind.PILOT_OPERATED),
        Section.IV: (*_VALVES, DeviceKind.TEMPERATURE_AND_PRESSURE),
        Section.VIII: (
            *_VALVES,
            DeviceKind.PILOT_OPERATED,
            DeviceKind.RUPTURE_DISK,
            DeviceKind.DISK_COMBINATION,
            DeviceKind.BREAKING_PIN,
            DeviceKind.NON_RECLOSING,
        ),
    },
    kinds_barred={Service.STEAM_BOILER: (DeviceKind.TEMPERATURE_AND_PRESSURE,)},
    fluids={
        DeviceKind.RUPTURE_DISK: _COMPRESSIBLE,
        DeviceKind.DISK_COMBINATION: _COMPRESSIBLE,
        Service.ORGANIC_VAPOR: (Fluid.STEAM, Fluid.GAS),
        Service.MAIN_STEAM: (Fluid.STEAM,),
        Service.LIQUEFIED_GAS: _COMPRESSIBLE,
        Section.I: (Fluid.STEAM,),
        Section.IV: (Fluid.STEAM,),
    },
    designators={
        DeviceKind.RUPTURE_DISK: "UD",
        Section.I: "V",
        Section.III: "NV",
        Section.IV: "HV",
        Section.VIII: "UV",
    },
    assembled=("V", "UV"),
)
