"""Every kind of device that the edition certifies, with a design and honest runs for each."""

from dataclasses import asdict, dataclass, replace
from itertools import product

from django.utils import timezone

from calculations.editions import current_edition
from calculations.evaluation import methods_for
from calculations.methods import procedure_for
from calculations.vocabulary import Configuration, DeviceKind, Fluid, Method, Section, Service
from certification.designs.entries import SizeEntry
from tests.factories import honest
from tests.factories.design_entries import DETAILS

OVERPRESSURE_PSI = {
    (Section.I, None): lambda psig: max(2, 0.03 * psig),
    (Section.I, Service.ORGANIC_VAPOR): lambda psig: 0.03 * psig,
    (Section.IV, Service.STEAM_BOILER): lambda psig: 5,
    (Section.IV, Service.HOT_WATER): lambda psig: 0.1 * psig,
    (Section.VIII, None): lambda psig: max(3, 0.1 * psig),
    (Section.VIII, Service.LIQUEFIED_GAS): lambda psig: max(3, 0.2 * psig),
}


BARRED = (Section.I, DeviceKind.PILOT_OPERATED)
"""The edition knows it, for designs that are on record already. PG-67.5 bars a new one."""


@dataclass(frozen=True)
class Device:
    section: Section
    service: Service
    kind: DeviceKind
    method: Method
    fluid: Fluid

    def __str__(self):
        return f"{self.section}-{self.service}-{self.kind}-{self.method}-{self.fluid}"

    @property
    def is_disk(self):
        return self.kind == DeviceKind.RUPTURE_DISK

    @property
    def pressures(self):
        """Four settings, from the lowest of the design to its highest."""
        if self.service == Service.STEAM_BOILER:
            return (15, 15, 15, 15)
        return (45, 45, 45, 45) if self.is_disk else (50, 100, 125, 160)

    @property
    def sizes(self):
        if self.is_disk:
            return [honest.disk_size(name) for name in honest.BORES]
        return [honest.nozzle_size(name, low=self.pressures[0], high=self.pressures[-1]) for name in honest.THROATS]

    @property
    def details(self):
        sizes = [SizeEntry(**asdict(size)) for size in self.sizes]
        return replace(DETAILS, fluids=[self.fluid], sizes=sizes, area_basis="net-area" if self.is_disk else "nozzle")

    def certifying_runs(self, tag):
        """``tag`` tells these serials from those of other series."""
        rule = current_edition().methods[self.section, self.method]
        names = [size.name for size in self.sizes][: rule.sizes]
        if self.method == Method.COMBINATION:
            alone = self.run(f"{tag}-A", names[0], 50, configuration=Configuration.VALVE_ALONE)
            return [alone, *(self.run(f"{tag}-{n}", names[0], 50, 0.82) for n in range(rule.runs))]
        settings = self.pressures[: rule.runs - 1] + self.pressures[-1:]
        if self.method == Method.THREE_VALVE:
            settings = self.pressures[:1] * rule.runs
        one_valve = self.method == Method.POWER_ACTUATED
        points = enumerate(product(names, settings))
        return [self.run(f"{tag}-{0 if one_valve else n}", name, psig) for n, (name, psig) in points]

    def run(self, serial, size, psig, kd=0.85, **more):
        more["test_date"] = timezone.localdate()
        if self.is_disk:
            area = next(one.area_in2 for one in self.sizes if one.name == size)
            gas = honest.GAS if self.fluid == Fluid.GAS else {}
            return honest.burst(serial, 0.75, size, area_in2=area, **gas, **more)
        if self.kind == DeviceKind.DISK_COMBINATION and "configuration" not in more:
            more |= {"configuration": Configuration.WITH_DISK, "marked_burst_pressure_psig": 0.96 * psig}
        overpressure = OVERPRESSURE_PSI.get((self.section, self.service)) or OVERPRESSURE_PSI[self.section, None]
        on = honest.judged_by(self.section, self.method, self.fluid, self.sizes)
        return honest.flowed(on, serial, size, psig, kd, psig + overpressure(psig), **more)


def devices():
    """Each kind in each service, by each of its methods, on each fluid that it can be tested on."""
    edition = current_edition()
    certifiable = edition.certifiable
    for section, kinds in certifiable.kinds.items():
        for service, kind in product(edition.services[section], kinds):
            if kind in certifiable.kinds_barred.get(service, ()) or (section, kind) == BARRED:
                continue
            for method in methods_for(section, kind, service):
                procedure = procedure_for(method)
                tested_on = (edition.test_fluids.get(kind) or edition.test_fluids[section]).fluids
                for fluid in certifiable.fluids_for(section, service, kind):
                    if procedure.certifies and fluid in tested_on and fluid in procedure.fluids:
                        yield Device(section, service, kind, method, fluid)


def each_once(among):
    """Each kind by each method and in each section, each method of a section, each service and each fluid."""
    chosen, seen = [], set()
    among = list(among)
    for least_new in (4, 3, 2, 1):
        for one in among:
            facets = {
                (one.kind, one.method),
                (one.section, one.kind),
                (one.section, one.method),
                one.service,
                one.fluid,
            }
            if len(facets - seen) >= least_new:
                chosen.append(one)
                seen |= facets
    return chosen
