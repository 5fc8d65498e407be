"""The views of train compositions and loading."""
