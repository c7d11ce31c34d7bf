"""Pictures of a graph and a set."""

from nx_fvs.drawing.picture import draw

__all__ = ["draw"]
