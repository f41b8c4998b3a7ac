"""A valve, a disk and their combination, entered and tested the way that people do it."""

from dataclasses import replace

from calculations.vocabulary import Configuration
from certification.designs import actions
from certification.designs.entries import SizeEntry
from certification.supplements.actions import name_parts
from tests.factories import designs, testruns
from tests.factories.design_entries import DETAILS

SPAN = {"min_pressure_psig": 50, "max_pressure_psig": 300}
VALVE_SIZES = [
    SizeEntry(name=name, inlet_diameter_in=bore, diameter_in=throat, area_in2=area, **SPAN)
    for name, (bore, throat, area) in designs.SIZES.items()
]
DISK_SIZES = [
    SizeEntry(name="1 in", inlet_diameter_in=1.049, area_in2=0.8, min_pressure_psig=40, max_pressure_psig=500)
]


def _entered(world, type_number, kind, maker, details):
    company, person = (world.rival_company, world.rival) if maker == "rival" else (world.maker, world.engineer)
    identity = {"section": details.pop("section", "VIII"), "service": details.pop("service", "general")}
    details = replace(DETAILS, **{"sizes": VALVE_SIZES} | details)
    return actions.register_design(
        company.pk, by=person, type_number=type_number, device_kind=kind, details=details, **identity
    )


def valve(world, type_number="EV-1", maker="own", **details):
    return _entered(world, type_number, "safety-valve", maker, details)


def disk(world, type_number="RD-1", maker="own", **details):
    details = {"sizes": DISK_SIZES, "area_basis": "net-area"} | details
    return _entered(world, type_number, "rupture-disk", maker, details)


def combination(world, type_number="EC-1", **details):
    return _entered(world, type_number, "disk-combination", "own", details)


def named(world, revision, valve, disk="RD-1"):
    return name_parts(revision.pk, valve=str(valve), disk=disk, by=world.engineer)


def tested(world, revision, kd=0.95, psig=50):
    """The smallest size alone, and with three disks that cost it 5%: the factor is 0.950."""
    alone = testruns.steam_run("A", "1D2", psig, kd, configuration=Configuration.VALVE_ALONE)
    with_disk = {"configuration": Configuration.WITH_DISK, "marked_burst_pressure_psig": 0.96 * psig}
    disks = [testruns.steam_run(f"K{number}", "1D2", psig, kd * 0.9505, **with_disk) for number in (1, 2, 3)]
    return testruns.evaluated(world, [alone, *disks], testruns.opened(world, revision, "combination"))
