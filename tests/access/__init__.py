"""Who gets what, over every route."""
