"""The views of container depots."""
