"""The baseline of the directory search: Django's admin over the certifications. The portal itself has no admin."""
