"""What makes a design plausible. Each check yields sentences that name the place and the cause."""
