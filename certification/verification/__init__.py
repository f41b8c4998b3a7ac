"""Check a report or certificate: from the file alone, and against what has happened since."""
