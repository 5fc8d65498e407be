"""The window, its actions and its panels. They know planners only through `planners/screen.py`."""
