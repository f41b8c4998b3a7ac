from certification.supplements.actions.figures import NewFigure, fill_in_figures, take_back_figure

__all__ = ["NewFigure", "fill_in_figures", "take_back_figure"]
