"""Proofs of lower bounds. ``checker.py`` stands alone, and the other files write what it reads."""
