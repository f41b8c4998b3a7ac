"""What a laboratory measures in a walk. Good samples pass, and short ones fail, under any figure that a walk lists."""

from itertools import product

from django.utils import timezone

from calculations.editions import get_edition
from calculations.vocabulary import Configuration, Method
from tests.factories import honest

GOOD_KD, SHORT_KD = 0.99, 0.45
GOOD_KR, SHORT_KR = 0.4, 3.0


def certifying_runs(series, tag, kd, without=()):
    """All that the method needs, but for the sizes in ``without``."""
    basis = series.as_basis()
    rule = get_edition(series.edition).methods[basis.section, basis.method]
    sizes = [size for size in basis.design.sizes[: rule.sizes] if size.name not in without]
    if basis.method == Method.COMBINATION:
        size = basis.design.sizes[0]
        alone = _run(basis, f"{tag}-A", size, size.min_pressure_psig, kd, configuration=Configuration.VALVE_ALONE)
        return [alone, *(_run(basis, f"{tag}-{n}", size, size.min_pressure_psig, 0.97 * kd) for n in range(rule.runs))]
    runs = []
    for size, n in product(sizes, range(rule.runs)):
        spread = (size.max_pressure_psig - size.min_pressure_psig) * n / (rule.runs - 1)
        psig = size.min_pressure_psig + (0 if basis.method == Method.THREE_VALVE else round(spread))
        runs.append(_run(basis, f"{tag}-{len(runs)}", size, psig, kd))
    return runs


def sample_run(series, sample, *, short, **more):
    basis = series.as_basis()
    size = next(size for size in basis.design.sizes if size.name == sample.size)
    kd, resistance = (SHORT_KD, SHORT_KR) if short else (GOOD_KD, GOOD_KR)
    more["replaces"] = sample.replaces or None
    return _run(basis, sample.serial, size, sample.set_pressure_psig, kd, resistance, **more)


def _run(basis, serial, size, psig, kd, resistance=0.75, **more):
    more = {"test_date": timezone.localdate(), "place": serial} | more
    if basis.device_kind == "rupture-disk":
        gas = honest.GAS if basis.fluid == "gas" else {}
        return honest.burst(serial, resistance, size.name, area_in2=size.area_in2, **gas, **more)
    if basis.device_kind == "disk-combination" and "configuration" not in more:
        more |= {"configuration": Configuration.WITH_DISK, "marked_burst_pressure_psig": 0.96 * psig}
    return honest.flowed(basis, serial, size.name, psig, kd, **more)
