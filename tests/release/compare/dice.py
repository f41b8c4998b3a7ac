import math
import random


class Dice(random.Random):
    def chance(self, probability):
        return self.random() < probability

    def one_of(self, *options):
        return self.choice(options)

    def maybe(self, probability, value):
        return value if self.chance(probability) else None

    def between(self, low, high):
        """Spread evenly over the orders of magnitude, to four digits."""
        return float(f"{math.exp(self.uniform(math.log(low), math.log(high))):.4g}")

    def near(self, value, share):
        return float(f"{value * self.uniform(1 - share, 1 + share):.6g}")
