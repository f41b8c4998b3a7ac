"""From codes and quantities to text. The calculations decide; only this package knows the sentences.

>>> cause = say("opened-outside", opening=104, low=97, high=103)
>>> cause.worded()
'The device opened at 104 psig, outside 97 to 103 psig.'
>>> cause.worded(metric=True)
'The device opened at 7.17055 barg, outside 6.68791 to 7.1016 barg.'
"""

from calculations.wording.lines import step
from calculations.wording.phrases import Phrase, finding, say, worded
from calculations.wording.templates import Amount, Line

__all__ = ["Amount", "Line", "Phrase", "finding", "say", "step", "worded"]
