"""Companies, people and roles, laboratories, Authorized Observers and instruments."""
