"""The pages of production tests."""
