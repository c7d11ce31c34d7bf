"""Splitting, scheduling and workers. Nothing here knows a problem by name."""
