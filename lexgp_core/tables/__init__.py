"""A file → a Table, and a Table with a scenario → the checked figures that the models use."""
