"""What every kind of equipment shares: its valves, the checks on them, and the answer."""

from collections.abc import Sequence
from dataclasses import dataclass

from calculations.arrays import exceeds, require_positive
from calculations.editions import get_edition
from calculations.errors import Refusal
from calculations.unstated import is_stated, listed
from calculations.vocabulary import Term
from calculations.wording import Amount, Phrase, say
from calculations.working import Finding, Step
from calculations.worksheet import Worksheet


class Role(Term):
    MAIN = "main"
    SUPERHEATER = "superheater", "On the superheater"
    REHEATER_OUTLET = "reheater-outlet", "At the reheater outlet"
    POWER_ACTUATED = "power-actuated", "Power-actuated"
    SUPPLEMENTAL = "supplemental", "Supplemental, for fire"


@dataclass(frozen=True)
class Valve:
    """As stamped. The capacity is in the unit of the requirement."""

    set_pressure_psig: float
    capacity: float
    inlet_nps: float | None = None
    role: Role = Role.MAIN

    def __post_init__(self) -> None:
        require_positive(self.set_pressure_psig, "set pressure of a valve", "psig")
        require_positive(self.capacity, "capacity of a valve")
        if self.inlet_nps is not None:
            require_positive(self.inlet_nps, "inlet size of a valve")


@dataclass(frozen=True)
class Assessment:
    required: float
    provided: float | None
    """The capacity that may be credited. With the next, None when no valves were given."""
    acceptable: bool | None
    unit: str
    steps: tuple[Step, ...]
    findings: tuple[Finding, ...]
    provisional: bool = False
    """True where it is acceptable only as far as it could be checked. The warnings say what is missing."""


def total(valves: Sequence[Valve]) -> float:
    return sum(valve.capacity for valve in valves)


def in_role(valves: Sequence[Valve], *roles: Role) -> list[Valve]:
    return [valve for valve in valves if valve.role in roles]


def given(value: float | None, name: str, unit: str = "") -> float:
    """A figure that this case cannot do without."""
    if value is None:
        raise Refusal(f"The {name} is needed.")
    require_positive(value, name, unit)
    return value


class Check(Worksheet):
    """A worksheet for one piece of equipment and its valves. With no valves, only the requirement is worked out."""

    def __init__(
        self, valves: Sequence[Valve], unit: str, roles: Sequence[Role] = (Role.MAIN,), *, edition: str | None = None
    ) -> None:
        super().__init__()
        self.valves = valves
        self.unit = unit
        self.edition = get_edition(edition)
        self.unchecked = False
        self.absent: list[Phrase] = []
        for valve in valves:
            if valve.role not in roles:
                raise Refusal(
                    f"{self.name(valve)} is marked “{valve.role.label}”, which this equipment has no use for."
                )

    def number(self, valve: Valve) -> int:
        return next(number for number, other in enumerate(self.valves, 1) if other is valve)

    def name(self, valve: Valve) -> str:
        return f"Valve {self.number(valve)}"

    def show_capacity(self, code: str, value: float, clause: str, /, **quantities: float | str | Amount) -> float:
        """A line of the catalog whose value is in this equipment's unit of capacity."""
        return self.show(code, value, clause, unit=self.unit, **quantities)

    def require(self, formula: str, value: float, clause: str, /, **symbols: float) -> float:
        """For a program's own formula, which the catalog does not have."""
        return self.step("Required capacity", formula, value, self.unit, clause, **symbols)

    def assume(self, clause: str, phrase: Phrase) -> None:
        """Something could not be checked, so the valves can be acceptable only provisionally."""
        self.unchecked = True
        self.warn(clause, phrase)

    def unless_stated(self, value: float | bool | None, code: str) -> None:
        """For a feature that would ask more of the valves. If it was left out, the answer says so."""
        if not is_stated(value):
            self.absent.append(say(code))

    def one_set_within(self, valves: Sequence[Valve], limit_psig: float, clause: str) -> None:
        if self.valves and all(exceeds(valve.set_pressure_psig, limit_psig) for valve in valves):
            self.fail(clause, say("no-valve-set-within", limit=limit_psig))

    def all_set_within(self, valves: Sequence[Valve], limit_psig: float, clause: str) -> None:
        for valve in valves:
            setting = valve.set_pressure_psig
            if exceeds(setting, limit_psig):
                self.fail(
                    clause, say("valve-set-too-high", number=self.number(valve), setting=setting, limit=limit_psig)
                )

    def sizes_within(self, smallest: float, largest: float | None, clause: str) -> None:
        if largest:
            sizes = say("valve-sizes-between", smallest=smallest, largest=largest)
        else:
            sizes = say("valve-sizes-from", smallest=smallest)
        for number, valve in enumerate(self.valves, 1):
            if valve.inlet_nps is None:
                self.assume(clause, say("valve-size-not-given", number=number, sizes=sizes))
            elif exceeds(smallest, valve.inlet_nps) or (largest and exceeds(valve.inlet_nps, largest)):
                self.fail(clause, say("valve-size-outside", number=number, size=valve.inlet_nps, sizes=sizes))

    def at_least(self, what: Phrase | str, provided: float, needed: float, clause: str) -> None:
        if self.valves and exceeds(needed, provided):
            amounts = {"provided": Amount(provided, self.unit), "needed": Amount(needed, self.unit)}
            self.fail(clause, say("capacity-short", what=what, **amounts))

    def conclude(self, required: float, clause: str, credited: float | None = None) -> Assessment:
        """Hold the credited capacity, by default all that is stamped, against the required one."""
        provided = acceptable = None
        if self.valves:
            provided = total(self.valves) if credited is None else credited
            self.show_capacity("capacity-provided", provided, clause)
            self.at_least(say("too-little-capacity"), provided, required, clause)
            acceptable = not self.failed
        if self.absent and not self.failed:
            self.warn(clause, say("taken-as-absent", things=listed(self.absent)))
        provisional = bool(acceptable) and self.unchecked
        steps = tuple(self.steps)
        return Assessment(required, provided, acceptable, self.unit, steps, tuple(self.findings), provisional)
