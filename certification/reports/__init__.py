"""The capacity test data report and its signatures."""
