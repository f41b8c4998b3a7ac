from typing import ClassVar

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.db import models


class UserManager(BaseUserManager["User"]):
    def create_user(self, email: str, name: str, password: str | None = None) -> "User":
        user = self.model(email=email.strip().lower(), name=name)
        user.set_password(password)
        user.save()
        return user


class User(AbstractBaseUser):
    """A person. What they may do follows from their memberships alone: there is no superuser."""

    email = models.EmailField(unique=True)
    name = models.CharField(max_length=200)
    metric = models.BooleanField("show metric units", default=False)
    is_active = models.BooleanField(default=True)
    created_at = models.DateTimeField(auto_now_add=True)

    objects: ClassVar[UserManager] = UserManager()

    USERNAME_FIELD = "email"
    REQUIRED_FIELDS = ["name"]

    def __str__(self) -> str:
        return self.name


class Key(models.Model):
    """A secret that lets its holder in as a person, without the password. It ends when the account is recovered.

    Every model that stores such a secret derives from this one.
    """

    class Meta:
        abstract = True

    @classmethod
    def end_all(cls, user: User) -> list[str]:
        """End the person's keys of this kind, and name each that still worked."""
        raise NotImplementedError
