"""Checks on other systems and Pythons. Each module is one target of the Makefile."""
