"""The public forms. Each gives US units, whatever was typed, and the API reads its input through them too."""

from collections.abc import Mapping
from dataclasses import fields
from datetime import date
from typing import Any, cast

from django import forms
from django.utils import timezone
from django.utils.dates import MONTHS

from calculations.flow import USUAL_UNIT
from calculations.vocabulary import DeviceKind, Fluid, Section, Service
from certification.calculators.fields import Choice, Flag, FluidChoice, Number, Quantity, StampedFigure
from certification.calculators.forms import CalculatorForm
from certification.common.forms import DateField
from certification.directory.checking import Plate
from certification.directory.finding import Need
from certification.directory.queries import ORDERS, Search
from certification.directory.rating import Conditions
from certification.register.models import Certification
from certification.register.status import Status

STAMPED_UNITS = ("lb/hr", "Btu/hr", "SCFM", "lb/min", "gpm", "kg/h", "kW", "Sm³/h", "Nm³/h", "L/min", "m³/h")
_GAS = ("temperature_f", "molecular_weight", "specific_heat_ratio", "compressibility")
_AS_NAMED = "Left empty, it is that of the disk that the combination names."


def _any(label: str, choices: list[Any]) -> forms.ChoiceField:
    return forms.ChoiceField(label=label, choices=[("", "Any"), *choices], required=False)


def _text(label: str, help_text: str = "", *, required: bool = False) -> forms.CharField:
    return forms.CharField(label=label, help_text=help_text, required=required, max_length=200)


class DayForm(CalculatorForm):
    as_of = DateField(label="As of", required=False)

    def clean_as_of(self) -> date | None:
        day = self.cleaned_data["as_of"]
        if day and day > timezone.localdate():
            raise forms.ValidationError("The register can be asked about today and the past only.")
        return day


class SearchForm(DayForm):
    q = _text("Maker, type or certification number")
    section = _any("Code section", Section.choices())
    kind = _any("Device", DeviceKind.choices())
    fluid = _any("Fluid", Fluid.choices())
    size = _text("Size, inlet or orifice")
    pressure = Quantity("Set pressure", "psig", required=False)
    status = _any("Status", Status.choices)
    sort = _any("Order", [(sign + name, sign + name) for name in ORDERS for sign in ("", "-")])
    further = ("section", "kind", "fluid", "size", "pressure", "status", "as_of")

    def search(self) -> Search:
        return Search(**self.cleaned_data)


class ConditionsForm(CalculatorForm):
    fluid = FluidChoice("Fluid", Fluid)
    temperature_f = Quantity("Temperature", "°F", "Of a gas, or of superheated steam.", required=False)
    molecular_weight = Number("Molecular weight", "Of a gas.", required=False)
    specific_heat_ratio = Number("Specific heat ratio k", "Of a gas.", required=False)
    compressibility = Number("Compressibility Z", "Of a gas.", required=False)
    further: tuple[str, ...] = _GAS

    def conditions(self) -> Conditions:
        given: dict[str, Any] = {field.name: self.cleaned_data.get(field.name) for field in fields(Conditions)}
        given["gas"] = self.gas()
        return Conditions(**given)


class CapacitiesForm(ConditionsForm):
    def __init__(self, data: Mapping[str, Any], *, fluids: list[str], metric: bool) -> None:
        super().__init__(data, metric=metric)
        self.fields["fluid"] = FluidChoice("Fluid", [Fluid(fluid) for fluid in fluids] or Fluid)


class FindForm(ConditionsForm):
    section = Choice("Code section", [Section.VIII, Section.I, Section.IV, Section.III])
    service = Choice("Service", Service, "Section IV needs one.")
    set_pressure = Quantity("Set pressure", "psig")
    capacity = Quantity("Needed capacity", USUAL_UNIT)
    with_pending = Flag("Also designs whose production tests are pending")
    field_order = ["fluid", "set_pressure", "capacity", "section", "service"]

    def need(self) -> Need:
        data = self.cleaned_data
        chosen = {name: data[name] for name in ("section", "service", "capacity", "with_pending")}
        return Need(conditions=self.conditions(), set_pressure_psig=data["set_pressure"], **chosen)


class DeviceForm(ConditionsForm):
    set_pressure = Quantity("Set or burst pressure", "psig")
    valve = _text(
        "Certification number of the valve", "Of a combination. Left empty, it is the valve that the combination names."
    )
    operating_pressure_psig = Quantity("Operating pressure", "psig", "Of a power-actuated valve.", required=False)


class CheckForm(DeviceForm):
    number = _text("Certification number or type", required=True)
    size = _text("Size", "As stamped: its name, its inlet or its orifice letter.", required=True)
    capacity = StampedFigure(
        "Capacity", "A disk has a flow resistance and a net area instead, under “More”.", required=False
    )
    capacity_unit = forms.ChoiceField(
        label="Unit of the capacity",
        choices=[("", "Usual: lb/hr, air SCFM, water gpm"), *((unit, unit) for unit in STAMPED_UNITS)],
        required=False,
    )
    year = forms.IntegerField(label="Year built", min_value=1900, max_value=9999)
    stamped_by = _text("Maker or assembler", "In full. If the plate names an assembler, enter that name.")
    month = forms.TypedChoiceField(
        label="Month built", choices=[("", "Not known"), *MONTHS.items()], coerce=int, empty_value=None, required=False
    )
    flow_resistance = Number("Flow resistance K_R", "Of a rupture disk.", required=False)
    net_area = Quantity("Minimum net flow area", "in²", "Of a rupture disk.", required=False)
    field_order = ["number", "size", "set_pressure", "fluid", "capacity", "capacity_unit", "year", "stamped_by"]
    further = ("month", "flow_resistance", "net_area", "valve", *_GAS, "operating_pressure_psig")

    def __init__(self, data: Mapping[str, Any] | None = None, *, metric: bool = False) -> None:
        super().__init__(data, metric=metric)
        cast(StampedFigure, self.fields["capacity"]).unit = self.typed("capacity_unit") or StampedFigure.unit
        if metric:
            # The usual units are US ones. A figure in kg/h that was read as lb/hr would pass an overstated plate.
            self.fields["capacity_unit"] = forms.ChoiceField(
                label="Unit of the capacity",
                choices=[("", "Choose…"), *((unit, unit) for unit in STAMPED_UNITS)],
                required=bool(self.typed("capacity")),
                error_messages={"required": "Choose the unit that is stamped with the capacity."},
            )

    def plate(self) -> Plate:
        data = self.cleaned_data
        same = ("size", "year", "month", "capacity", "capacity_unit", "flow_resistance", "stamped_by", "valve")
        read = {
            "identifier": data["number"],
            "set_pressure_psig": data["set_pressure"],
            "net_area_in2": data["net_area"],
        }
        return Plate(conditions=self.conditions(), **read, **{name: data[name] for name in same})


class NameplateForm(DeviceForm):
    size = forms.ChoiceField(label="Size")
    cold_test_pressure_psig = Quantity("Cold differential test pressure", "psig", required=False)
    gas_service_only = Flag("It has no drain, and is for gas service only")
    fluid_name = _text("Name of the organic fluid", required=True)
    pin_pressure_psig = Quantity("Rated pressure of the pin", "psig")
    disk_manufacturer = _text("Manufacturer of the disk", _AS_NAMED)
    disk_type_number = _text("Type of the disk", _AS_NAMED)
    lot = _text("Lot number", required=True)
    disk_material = _text("Disk material", required=True)
    disk_temperature_f = Quantity("Specified disk temperature", "°F")
    field_order = ["size", "set_pressure", "fluid"]
    further = ()

    def __init__(self, data: Mapping[str, Any] | None, *, certification: Certification, metric: bool) -> None:
        super().__init__(data, metric=metric)
        listing = certification.current
        self.fields["size"] = forms.ChoiceField(label="Size", choices=[(one.name,) * 2 for one in listing.sizes.all()])
        self.fields["fluid"] = Choice("Fluid", [Fluid(fluid) for fluid in listing.fluids] or Fluid)
        asked = {"size", "set_pressure", "fluid", *_asked_for(certification)}
        self.fields = {name: field for name, field in self.fields.items() if name in asked}

    def device(self) -> dict[str, Any]:
        apart = {"set_pressure", *(field.name for field in fields(Conditions))}
        given = {name: value for name, value in self.cleaned_data.items() if name not in apart}
        return given | {"set_pressure_psig": self.cleaned_data["set_pressure"], "conditions": self.conditions()}


def _asked_for(certification: Certification) -> list[str]:
    design, kind = certification.design, certification.design.device_kind
    is_vessel_valve = design.section == Section.VIII and kind != DeviceKind.RUPTURE_DISK
    groups = [
        (kind == DeviceKind.RUPTURE_DISK, ["lot", "disk_material", "disk_temperature_f"]),
        (kind == DeviceKind.DISK_COMBINATION, ["disk_manufacturer", "disk_type_number"]),
        (certification.procedure.is_factor, ["valve"]),
        (kind == DeviceKind.BREAKING_PIN, ["pin_pressure_psig"]),
        (kind == DeviceKind.POWER_ACTUATED, ["operating_pressure_psig", "temperature_f"]),
        (design.service == Service.ORGANIC_VAPOR, ["fluid_name", *_GAS]),
        (is_vessel_valve, ["cold_test_pressure_psig", "gas_service_only"]),
    ]
    return [name for applies, names in groups if applies for name in names]
