"""The window of Hinterland. It holds no planning rule, and nothing in it is public."""
