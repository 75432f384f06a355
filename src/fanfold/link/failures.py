"""Why a job could not be sent. The backend turns each into its own exit status."""

from fanfold.errors import FanfoldError


class PortUnusable(FanfoldError):
    """Missing or denied: nothing will change until a person acts."""


class PortBusy(FanfoldError):
    """In use or out of reach: worth trying again."""


class LinkLost(FanfoldError):
    """It went away while in use."""


class JobUnsuited(FanfoldError):
    """The job cannot go over this line."""
