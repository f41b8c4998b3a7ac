"""Put right a mistake in a design. ``plan`` works out what would follow, ``wording`` says it, ``applying`` does it."""
