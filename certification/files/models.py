from django.db import models


class StoredFile(models.Model):
    """Bytes under a name. Whoever may see the record that points here may see the file."""

    name = models.CharField(max_length=255)
    sha256 = models.CharField(max_length=64, db_index=True)
    size = models.PositiveBigIntegerField()
    path = models.CharField(max_length=100, help_text="Relative to the file store.")
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.name
