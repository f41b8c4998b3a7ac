"""Fictional designs and runs with everything recorded: one series for each method."""

import math
from dataclasses import replace
from datetime import timedelta

from django.utils import timezone

from calculations.evaluation import Run
from calculations.vocabulary import CapacityUnit, Configuration
from certification.designs.models import Design, Revision, Size
from certification.files.store import store
from tests.factories import testruns
from tests.factories.organizations import PDF

THROATS = {"Small": 0.404, "Middle": 0.863, "Large": 1.38}
BORES = {"1 in": 1.049, "2 in": 2.067, "3 in": 3.068}
NITROGEN = {"molecular_weight": 28.013, "specific_heat_ratio": 1.4, "compressibility": 1.0}


def circle(diameter):
    return round(math.pi * diameter**2 / 4, 6)


def days_ago(days):
    return timezone.localdate() - timedelta(days=days)


def opened(world, method, fluid, kind="safety-relief-valve", section="VIII", service="general"):
    disk = kind == "rupture-disk"
    design = Design.objects.create(
        manufacturer=world.maker,
        type_number=f"FICTIONAL-{Design.objects.count() + 1}",
        device_kind=kind,
        section=section,
        service=service,
        designator="UD" if disk else {"I": "V", "IV": "HV", "VIII": "UV"}[section],
    )
    revision = Revision.objects.create(
        design=design,
        number=1,
        drawing=store(PDF + f"% {design.type_number}\n".encode(), "drawing.pdf"),
        drawing_number=f"D-{design.pk}",
        drawing_revision="A",
        fluids=[fluid],
        area_basis="net-area" if disk else "nozzle",
        created_by=world.engineer,
    )
    for name, diameter in (BORES if disk else THROATS).items():
        if disk:
            measures = {"inlet_diameter_in": diameter, "area_in2": round(0.9 * circle(diameter), 4)}
        else:
            measures = {"inlet_diameter_in": round(diameter / 0.6, 3), "diameter_in": diameter}
            measures |= {"area_in2": circle(diameter), "lift_in": round(0.3 * diameter, 4)}
        pressures = {"min_pressure_psig": 45 if disk else 100, "max_pressure_psig": 160 if section == "IV" else 400}
        Size.objects.create(revision=revision, name=name, **pressures, **measures)
    return testruns.opened(world, revision, method, fluid)


def valve(serial, size, set_psig, kd, fluid, over=1.1, **more):
    """It flows ``kd`` of what an ideal nozzle does."""
    flow_psig = round(over * set_psig, 6)
    psia = flow_psig + 14.7
    flux, unit, state = {
        "steam": (51.5 * psia, "lb/hr", {"steam_quality_pct": 99.5}),
        "air": (18.331 * psia, "SCFM", {"temperature_f": 60}),
        "gas": (356.06 * psia * math.sqrt(28.013 / 520), "lb/hr", {"temperature_f": 60, **NITROGEN}),
        "water": (4.814 * math.sqrt(62.3058 * flow_psig), "gpm", {"temperature_f": 70}),
    }[fluid]
    recorded = {
        "test_date": days_ago(14),
        "opening_pressure_psig": set_psig,
        "reseat_pressure_psig": 0.97 * set_psig,
        "flow_pressure_psig": flow_psig,
        "back_pressure_psig": 0,
        "barometer_psia": 14.7,
        "lift_in": round(0.3 * THROATS[size], 4),
        "chatter": False,
        "capacity": round(kd * circle(THROATS[size]) * flux, 3),
        "capacity_unit": CapacityUnit(unit),
    }
    return Run(serial=serial, size=size, set_pressure_psig=set_psig, **recorded | state | more)


def nine(fluid, letter="V"):
    """Their K_D is 0.9005 in the mean, so K is 0.810."""
    points = [(size, set_psig) for size in THROATS for set_psig in (100, 250, 400)]
    return [valve(f"{letter}{n}", *point, 0.9005 + 0.005 * (n % 3 - 1), fluid) for n, point in enumerate(points)]


def four(fluid, letter):
    return [valve(f"{letter}{n}", "Middle", 100 * n, 0.7 + 0.002 * n, fluid) for n in (1, 2, 3, 4)]


def power_actuated():
    return [valve("PA", "Middle", 100 * n, 0.8, "steam", over=1) for n in (1, 2, 3, 4)]


def weighed():
    """Form 5.5.1."""
    runs = [valve(f"T{n}", "Small", 100, 0.8 + 0.005 * n, "steam") for n in (1, 2, 3)]
    readings = {"test_length_min": 10, "valve_leakage_lb_hr": 0, "condenser_leakage_lb_hr": 0}
    empty = {"capacity": None, "capacity_unit": None}
    return [replace(run, collected_mass_lb=round(run.capacity / 6, 2), **readings, **empty) for run in runs]


def combination():
    with_disk = {"configuration": Configuration.WITH_DISK, "marked_burst_pressure_psig": 96}
    alone = valve("C", "Small", 100, 0.9, "air", configuration=Configuration.VALVE_ALONE)
    return [alone, *(valve(f"C{n}", "Small", 100, 0.87 + 0.002 * n, "air", **with_disk) for n in (1, 2, 3))]


def disk(serial, resistance, size="2 in", ago=14, **more):
    recorded = {"opening_pressure_psig": 45, "flow_pressure_psig": 47, "barometer_psia": 14.7, "temperature_f": 70}
    recorded |= {"lot": f"Lot {size[0]}", "test_date": days_ago(ago), "flow_resistance": resistance}
    return Run(serial=serial, size=size, set_pressure_psig=45, **recorded | more)


def on_the_rig():
    """Form 5.5.7."""
    readings = {
        "capacity": 7754.8,
        "capacity_unit": CapacityUnit.LB_HR,
        "base_pressure_psia": 61.55,
        "base_temperature_r": 530,
        "rig_diameter_in": 2.067,
        "length_ab_ft": 5.1675,
        "length_bc_ft": 2.4115,
        "length_cd_ft": 5.1675,
        "tap_b_pressure_psia": 55.7,
        "drop_ab_psi": 1.72,
        "drop_cd_psi": 1.96,
        "rig_calibrated": True,
    }
    return [disk(f"R{n}", None, drop_bc_psi=drop, **readings) for n, drop in enumerate((3.8, 3.9, 4.0))]


def nine_disks():
    return [disk(f"D{size[0]}{n}", 0.8 + 0.02 * n, size) for size in BORES for n in (1, 2, 3)]


def later_disks():
    """Three disks that earn a K_R of 3.00, and six later ones that push the worst of them out."""
    three = [disk("A", 0.5), disk("B", 0.5), disk("C", 2.0)]
    more = [disk(f"M{n}", 0.5, ago=7) for n in range(4)]
    return [*three, *more, *(disk(f"N{n}", 0.5, ago=1, replaces="C") for n in range(2))]
