"""Devices that have no certified capacity of their own."""

from calculations.conversion.disks import Piping, disk_system_capacity, non_reclosing_capacity, short_disk_capacity
from certification.calculators.answers import Answer, of_capacity
from certification.calculators.catalog.duty import DutyForm
from certification.calculators.citing import cited
from certification.calculators.fields import Number, PipeSize, Quantity


class DiskForm(DutyForm):
    burst_pressure = Quantity("Marked burst pressure", "psig")
    pipe_diameter = Quantity("Inside diameter of the pipe", "in", "The smallest, if it varies.")
    inlet_length = Quantity("Length from the vessel to the disk", "in")
    discharge_length = Quantity("Length of the discharge pipe", "in")

    def piping(self, **resistances: float) -> Piping:
        data = self.cleaned_data
        return Piping(
            diameter_in=data["pipe_diameter"],
            inlet_length_in=data["inlet_length"],
            discharge_length_in=data["discharge_length"],
            **resistances,
        )


class ShortDisk(DiskForm):
    slug = "disk-to-atmosphere"
    title = "A disk straight to the atmosphere"
    clause = cited("{disk_systems.short_line_coefficient.clause}")
    summary = cited(
        "K = {disk_systems.short_line_coefficient.value} on the net area of a disk "
        "that is near its vessel and has a short discharge."
    )

    net_area = Quantity("Minimum net flow area", "in²")
    disk_size = PipeSize("Size of the disk (NPS)")
    pipe_size = PipeSize("Size of the smallest pipe (NPS)")

    def calculate(self) -> Answer:
        data = self.cleaned_data
        sizes = {"disk_nps": data["disk_size"], "pipe_nps": data["pipe_size"]}
        return of_capacity(
            short_disk_capacity(self.duty(), data["burst_pressure"], data["net_area"], self.piping(), **sizes)
        )


class DiskSystem(DiskForm):
    slug = "disk-system"
    title = "A disk in a piping system"
    clause = cited("{disk_systems.system_factor.clause}")
    summary = cited(
        "{disk_systems.system_factor.value:2} of the flow that the resistance of disk, pipe and fittings allows."
    )

    flow_resistance = Number(
        "Certified flow resistance K_R",
        cited("Else {disk_systems.untested_resistance.value}, as for an untested disk."),
        required=False,
    )
    disk_size = PipeSize("Size of the disk (NPS)", "Else it is taken to be as large as the pipe.", required=False)
    friction_factor = Number(
        "Darcy friction factor of the pipe", "About 0.02 for clean steel pipe of NPS 2; more if smaller or rough."
    )
    fittings = Number(
        "Resistance of entrance and fittings",
        "In velocity heads: 0.5 for a sharp entrance, plus each elbow, tee and valve. The exit is added.",
    )

    def calculate(self) -> Answer:
        data = self.cleaned_data
        piping = self.piping(friction_factor=data["friction_factor"], fittings_resistance=data["fittings"])
        result = disk_system_capacity(
            self.duty(), data["burst_pressure"], piping, data["flow_resistance"], disk_nps=data["disk_size"]
        )
        return of_capacity(result)


class NonReclosing(DutyForm):
    slug = "non-reclosing"
    title = "A spring-loaded non-reclosing device"
    clause = cited("{disk_systems.non_reclosing_coefficient.clause}")
    summary = cited(
        "K = {disk_systems.non_reclosing_coefficient.value} on the smallest opening "
        "of a device with no certified figure."
    )

    set_pressure = Quantity("Set pressure", "psig")
    area = Quantity("Smallest flow area", "in²")

    def calculate(self) -> Answer:
        return of_capacity(
            non_reclosing_capacity(self.duty(), self.cleaned_data["set_pressure"], self.cleaned_data["area"])
        )
