"""A table and a scenario → a Plan or an Assessment, and the measures of either."""
