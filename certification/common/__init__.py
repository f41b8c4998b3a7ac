"""What all apps share: errors, locking, and the same list and form page everywhere."""
