"""The planners. Each is one folder, and none imports another."""
