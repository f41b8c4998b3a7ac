"""The operations, by topic. Each checks types and bounds, then calls what the pages call."""
