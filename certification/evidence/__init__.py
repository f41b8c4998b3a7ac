"""What each certification and term rests on, and the doubts that follow when any of that gives way."""
