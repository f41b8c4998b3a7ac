"""Scripts that run inside the release's own tree. They import its code and factories, not today's."""
