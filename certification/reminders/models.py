from django.db import models
from django.db.models import Q

from certification.accounts.models import Key, User


class Notice(models.Model):
    """One stage of one reminder, for one person. That it can exist only once is what keeps it from going out twice."""

    user = models.ForeignKey(User, models.CASCADE, related_name="+")
    key = models.CharField(max_length=100)
    """The record, its date and the stage."""
    due_on = models.DateField()
    text = models.TextField()
    link = models.CharField(max_length=200)
    found_on = models.DateField(db_index=True)
    sent = models.BooleanField(default=False)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "key"], name="one_notice_a_stage")]
        indexes = [models.Index(fields=["user"], condition=Q(sent=False), name="notices_to_send")]

    def __str__(self) -> str:
        return self.key


class Feed(Key):
    """A person's calendar address. Only a hash of its secret is kept."""

    user = models.OneToOneField(User, models.CASCADE, related_name="+")
    digest = models.CharField(max_length=64, unique=True)
    created_at = models.DateTimeField(auto_now=True)

    def __str__(self) -> str:
        return f"Calendar of {self.user}"

    @classmethod
    def end_all(cls, user: User) -> list[str]:
        deleted, _ = cls.objects.filter(user=user).delete()
        return ["the calendar address"] if deleted else []
