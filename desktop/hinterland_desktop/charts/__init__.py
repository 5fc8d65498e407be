"""Gantt chart, map and plots. They know nothing of any planner."""
