"""The calculators: each is a form that knows its slug, its clause and how to calculate."""
