"""Durable background work and outgoing mail. The database is the truth, and the broker only a doorbell."""
