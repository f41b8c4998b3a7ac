"""The fictional records of the demo. They are made by the same actions as real ones."""
