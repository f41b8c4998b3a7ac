"""Every change to an organization, its people and what it has been granted."""
