"""From a lake's own data to advice: its state, the simulator fitted to it, and the strategy that suits it."""
