"""What each reader is told of a doubt."""

from certification.evidence.models import Doubt


def causes_for_holder(doubt: Doubt) -> list[str]:
    """A ground that came through another record may lie in another company's tests, so only the way is named."""
    own = doubt.own_grounds.all()
    causes = list(dict.fromkeys(ground.summary for ground in own))
    if len(own) < len(doubt.grounds.all()):
        causes.append(way_of(doubt))
    return causes


def way_of(doubt: Doubt) -> str:
    if doubt.permission_id:
        return f"It rests on the figures of {doubt.certification}, which came into doubt."
    part = f"certification {doubt.follows.certification}" if doubt.follows else "the certification of its valve or disk"
    return f"Its factor rests on {part}, which came into doubt."


def kinds_of(doubt: Doubt) -> str:
    """For lists."""
    return "; ".join(dict.fromkeys(ground.get_cause_display() for ground in doubt.grounds.all()))
