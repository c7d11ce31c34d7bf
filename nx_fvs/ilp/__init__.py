"""The methods that hand a piece to an integer programming solver."""
