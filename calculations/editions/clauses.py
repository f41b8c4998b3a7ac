"""The clauses that a test's working and findings cite, where no limit of the edition carries one."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Clauses:
    """The defaults are those of 1998."""

    test_fluids: str = "UG-131(b)"
    pilot: str = "UG-131(c)(4)"
    actual_set_pressure: str = "HG-402.5"
    seat_area: str = "PG-69.2.3"
    theoretical_flow: str = "UG-131(e)(2)"
    flow_factor: str = "NB-18 5.2"

    disk_system: str = "UG-127"
    disk_selection: str = "UG-131(o)"
    disk_resistance: str = "UG-131(p)(2)"
    certified_resistance: str = "UG-131(p)(4)"
    disk_samples: str = "UG-137(c)(3)"

    combination_size: str = "UG-132(a)(3)"
    combination_pressure: str = "UG-132(a)(4)(a)"
    further_combination: str = "UG-132(b)"

    test_code: str = "PTC 25"
    weighing_form: str = "Form 5.5.1"
    rig_form: str = "Form 5.5.7"
    rig_size: str = "PTC 25 4.9.1"

    @property
    def weighing(self) -> str:
        return f"{self.test_code} {self.weighing_form}"

    @property
    def rig(self) -> str:
        return f"{self.test_code} {self.rig_form}"
