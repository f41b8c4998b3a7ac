"""Whole lives of certifications, by steps that users can take."""
