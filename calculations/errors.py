"""How a calculation says no."""


class Refusal(ValueError):
    """An input that cannot be computed with. Each problem is a sentence that names its place and cause."""

    def __init__(self, *problems: str) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return " ".join(self.problems)
