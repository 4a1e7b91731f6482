"""The product beside its baselines, in one run. docs/performance.md gives the results."""
