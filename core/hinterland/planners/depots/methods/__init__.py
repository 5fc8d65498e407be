"""The ways to make a plan. Each is a policy, which decides one period's moves from what is known at the time.

    auto/        our policy, and the bound; start at auto/solve.py
    published/   the paper's policies
    run.py       plays any policy through the periods
    outlook.py   what a policy is shown

The other modules are what both families use.
"""
