"""Seeded random cases, answered by a release and by this tree. ``scripts/compare_release.py`` runs it."""
