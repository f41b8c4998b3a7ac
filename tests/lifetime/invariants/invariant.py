class Broken(AssertionError):
    def __init__(self, invariant, text):
        super().__init__(f"{type(invariant).__name__}: {text}")


class Invariant:
    def __init__(self, walk, *, thorough=False):
        self.walk = walk
        self.thorough = thorough
        """Look at every record. Else a costly check looks at a few, chosen at random."""

    def check(self, taken):
        """``taken`` is None before the first step."""
        raise NotImplementedError

    def require(self, condition, text):
        if not condition:
            raise Broken(self, text)

    def some(self, records, chance=1.0):
        """One of them, with that chance."""
        records, random = list(records), self.walk.random
        if self.thorough or not records:
            return records
        return [random.choice(records)] if random.random() < chance else []
