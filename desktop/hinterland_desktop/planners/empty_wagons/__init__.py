"""The views of empty wagons."""
