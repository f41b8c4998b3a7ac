"""The first page for visitors and for each role, and the search box."""
