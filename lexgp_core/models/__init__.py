"""The mathematics: goals, limits, the technology, the levels, and the methods made of them."""
