"""A networkx graph as arrays and integer weights, and the way back."""
