"""One case for each calculator, with its first figure worked by hand."""

import math

VALVE = "valve1_set_pressure={}&valve1_capacity={}".format
PIPE = "burst_pressure=100&pipe_diameter=2&inlet_length=16&discharge_length=10"

CASES = {
    "coefficient": ("section=VIII&fluid=steam&set_pressure=100&coefficient=0.878&area=0.503", 2836.2),
    "slope": ("section=VIII&service=liquefied-gas&fluid=air&set_pressure=100&slope=10&combination_factor=0.9", 1212.3),
    "three-valve": ("section=I&fluid=steam&set_pressure=100&capacity=1000&superheat_factor=0.9", 900),
    "flow-factor": ("set_pressure=100&flow_factor=5&back_pressure=10", 50),
    "log-line": ("set_pressure=100&a=5&exponent=0.48", 5 * 110**0.48),
    "power-actuated": (
        "slope=90&set_pressure=3600&operating_pressure=3383.8&temperature=1000",
        1135.8 * 90 / 51.45 * math.sqrt(3500 / 0.2066),
    ),
    "other-fluid": ("fluid=ammonia&capacity=1000&from_temperature=150&from_k=1.33&to=steam", 880),
    "boiler-valve-on-vessel": ("set_pressure=100&capacity=1177", 1247),
    "higher-overpressure": ("fluid=air&capacity=1247&set_pressure=100&relieving_pressure=121", 1357),
    "saturated-water": ("set_pressure=500&area=1&discharge_coefficient=0.95&beta=0.5", 0.855 * 90_352),
    "disk-to-atmosphere": (f"fluid=air&{PIPE}&net_area=3&disk_size=2&pipe_size=2", 0.62 * 18.331 * 3 * 124.7),
    "disk-system": (
        f"fluid=water&{PIPE}&flow_resistance=2.24&friction_factor=0.02&fittings=0.5",
        0.9 * 4.814 * math.pi * math.sqrt(62.3058 * 110 / 4),
    ),
    "non-reclosing": ("fluid=steam&set_pressure=100&area=1", 0.62 * 51.5 * 124.7),
    "power-boiler": (f"mawp=200&steaming_capacity=4000&auxiliary_firing=500&bare_surface=400&{VALVE(200, 4500)}", 4500),
    "forced-flow": ("mawp=3000&steaming_capacity=2000000&trip_controls=on", 200_000),
    "fired-superheater": ("mawp=200&surface=100", 600),
    "reheater": (f"mawp=200&steam_flow=1000&{VALVE(200, 1000)}&valve1_role=reheater-outlet", 1000),
    "economizer": ("mawp=200&absorption=2000000", 2000),
    "vaporizer": ("mawp=100&operating_pressure=50&latent_heat=100&fuel=100&heating_value=20000", 15_000),
    "steam-heating-boiler": ("mawp=15&construction=firetube&output=100000&surface=100&waterwall=10", 940),
    "hot-water-boiler": (f"mawp=30&construction=electric&power=100&{VALVE(30, 350)}&valve1_size=¾", 350),
    "heat-exchanger": ("kind=water-to-steam&mawp=15&heat=500000", 500),
    "water-heater": (f"mawp=150&power=10&{VALVE(150, 35_000)}&valve1_size=3/4", 35_000),
    "vessel": (f"mawp=100&hazard=fire&fluid=air&load=1080&prorated=on&{VALVE(100, 1000)}", 1080),
    "marine-evaporator": ("mawp=30&shell_set_pressure=25&supply_set_pressure=85.3&orifice_area=2", 10_290),
    "marine-unfired-boiler": ("mawp=50&generating_capacity=1000", 1000),
    "marine-tube-failure": ("mawp=50&shell_set_pressure=50&tube_pressure=150&tube_diameter=0.5", 46.2055),
    "marine-accumulation-test": ("set_pressure=50&highest_pressure=52&duration=5", 4),
    "marine-distiller-vent": ("vent_diameter=2", 1.5),
}
