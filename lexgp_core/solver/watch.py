"""Progress and time limits."""

from lexgp_core.errors import OptimisationError


class Interrupted(OptimisationError):
    """The solve ran out of time. It says nothing of whether there is a plan."""
