from certification.supplements.actions.archiving import archive_design, restore_design
from certification.supplements.actions.figures import NewFigure, fill_in_figures, take_back_figure
from certification.supplements.actions.pairings import (
    confirm_parts,
    decline_parts,
    name_parts,
    register_combination,
    take_back_parts,
)

__all__ = [
    "NewFigure",
    "archive_design",
    "confirm_parts",
    "decline_parts",
    "fill_in_figures",
    "name_parts",
    "register_combination",
    "restore_design",
    "take_back_figure",
    "take_back_parts",
]
