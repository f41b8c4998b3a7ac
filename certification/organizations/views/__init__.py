"""The pages of organizations, their people and their grants."""
