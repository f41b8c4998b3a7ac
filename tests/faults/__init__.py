"""Real faults, on PostgreSQL, Redis and processes that each test starts for itself."""
