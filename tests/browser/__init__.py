"""Tests in a real Chromium, against a live server and a real worker."""
