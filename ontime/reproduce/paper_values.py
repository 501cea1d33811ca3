"""The shares that the paper prints for its figure 11, and the scenario that they are for."""

PIE_SCENARIO = {"p": 0.2, "target": 33, "delta": 3}
PIE = {"delay": 0.363, "drop": 0.01}
LEAST_REPEATED = 0.6  # "over 60%"
