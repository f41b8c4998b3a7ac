"""All that people do in a walk. A new step needs only ``@step`` above its function."""

from tests.lifetime.steps import amending, companies, deciding, designing, production, reading, signing, testing
from tests.lifetime.steps.step import STEPS

__all__ = ["STEPS", "amending", "companies", "deciding", "designing", "production", "reading", "signing", "testing"]
