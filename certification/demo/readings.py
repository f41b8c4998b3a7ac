"""Fictional sheets of flow tests, worked out from the physics with a little scatter."""

from collections.abc import Sequence
from datetime import date
from itertools import cycle
from typing import Any

from calculations import flow
from calculations.pressure import rating_pressure_psia
from calculations.units import ATMOSPHERE_PSIA
from calculations.vocabulary import Fluid, Section, Service
from certification.sheets import write_csv
from certification.testruns.models import Series

Row = dict[str, Any]
Valve = tuple[str, str, float, float]
"""Serial, size, set pressure, and the share of the theoretical flow that it passes."""

_SCATTER = (1.004, 0.993, 1.011, 0.998, 0.987, 1.006, 1.001, 0.991, 1.009)


def valves(prefix: str, sizes: Sequence[str], pressures: Sequence[float], kd: float) -> list[Valve]:
    plan = zip(((size, psig) for size in sizes for psig in pressures), cycle(_SCATTER), strict=False)
    return [(f"{prefix}-{101 + index}", *setting, kd * scatter) for index, (setting, scatter) in enumerate(plan)]


def valve_rows(series: Series, tested: Sequence[Valve], on: date) -> list[Row]:
    design, rows = series.revision.design, []
    for serial, size, set_psig, kd in tested:
        psia = rating_pressure_psia(set_psig, Section(design.section), Service(design.service), edition=series.edition)
        area = series.revision.sizes.get(name=size).area_in2 or 0
        row = {"Serial": serial, "Size": size, "Test date": on, "Set pressure (psig)": set_psig}
        row["Opening pressure (psig)"] = round(set_psig * 1.004, 1)
        row["Reseat pressure (psig)"] = round(set_psig - max(2.5, 0.028 * set_psig), 1)
        row["Flow pressure (psig)"] = round(psia - ATMOSPHERE_PSIA, 1)
        row["Barometer (psia)"] = ATMOSPHERE_PSIA
        rows.append(row | _flow(Fluid(series.fluid), kd * area, psia))
    return rows


def disk_rows(sizes: Sequence[str], burst_psig: float, on: date) -> list[Row]:
    return [
        {"Serial": serial, "Size": size, "Test date": on, "Set pressure (psig)": psig, "Lot": f"L-{size}"}
        | {"Opening pressure (psig)": psig + 0.6, "Flow pressure (psig)": round(1.08 * psig, 1)}
        | {"Barometer (psia)": ATMOSPHERE_PSIA, "Temperature (F)": 68, "Flow resistance": round(0.8 * scatter**6, 3)}
        for serial, size, psig, scatter in valves("D", sizes, [burst_psig] * 3, 1.0)
    ]


def as_csv(rows: Sequence[Row]) -> bytes:
    headings = list(dict.fromkeys(heading for row in rows for heading in row))
    return b"".join(write_csv(headings, ([row.get(heading) for heading in headings] for row in rows)))


def _flow(fluid: Fluid, effective_in2: float, psia: float) -> Row:
    if fluid == Fluid.STEAM:
        return {"Steam quality (%)": 99.2, "Capacity (lb/hr)": round(flow.steam_flow_lb_hr(effective_in2, psia), 1)}
    if fluid == Fluid.AIR:
        return {"Temperature (F)": 68, "Capacity (SCFM)": round(flow.air_flow_scfm(effective_in2, psia), 1)}
    gpm = flow.water_flow_gpm(effective_in2, psia - ATMOSPHERE_PSIA)
    return {"Temperature (F)": 70, "Capacity (gpm)": round(gpm, 1)}
