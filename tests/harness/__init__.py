"""Real servers and processes for tests. Each test stops only what it started."""
