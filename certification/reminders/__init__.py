"""What falls due, and telling people in time: by mail and by calendar."""
