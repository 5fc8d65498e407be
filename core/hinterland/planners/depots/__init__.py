"""Empty containers between inland depots, period by period. After Ghorpade and Rangaraj.

This is the smallest planner, and the others have its shape. Data flows through its modules in this order:

    tables.py       declares the input, the plan and the settings
    problem.py      reads the input into arrays, most of which are the `Network` of network.py
    methods/        makes a table of moves; parameters.py lists the methods
    plan.py         reads a table of moves, and replays it with simulator.py
    check.py        values the replay, and finds the broken rules
    replanning.py   tells what a new plan changes
    report.py       lays it out for people, with move_lists.py and printouts.py

planner.py ties them together for the rest of the application.
"""
