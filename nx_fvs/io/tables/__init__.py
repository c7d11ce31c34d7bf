"""Delimited text: its cells, its headers and its numbers."""
