"""What each reader is told of a doubt's cause."""

from certification.evidence.models import Doubt

ON_FIGURES = "The evidence for its certified figures is in doubt. A reviewer has yet to decide."
ON_TERM = "The evidence for this permission to stamp is in doubt. A reviewer has yet to decide."
"""These two are all that the public is told."""


def causes_for_holder(doubt: Doubt) -> list[str]:
    """A doubt that only follows another may come from another company's tests, so it names no more than the way."""
    if doubt.follows is None:
        return list(dict.fromkeys(ground.summary for ground in doubt.grounds.all()))
    if doubt.permission_id:
        return [f"It rests on the figures of {doubt.certification}, which came into doubt."]
    return [f"Its factor rests on certification {doubt.follows.certification}, which came into doubt."]
