"""A status says how a run ended."""

from enum import StrEnum


class Status(StrEnum):
    """A status is a word that says how a run ended. It also has a number and a message."""

    code: int  # This is for callers that expect SciPy's numbers.
    message: str

    def __new__(cls, name: str, code: int, message: str) -> "Status":
        status = str.__new__(cls, name)
        status._value_ = name
        status.code = code
        status.message = message
        return status

    CONVERGED = "converged", 0, "The convergence test is met."
    TARGET = "target", 0, "The target value is reached."
    MAXITER = "maxiter", 1, "The iteration limit is reached. Raise maxiter, or try another method."
    STALLED = "stalled", 2, "No lower point was found, yet the convergence test is not met. Try a larger tol."
    NOT_FINITE = "not finite", 3, "The function or a derivative is NaN or infinite, or the point is outside the box."
    UNBOUNDED = "unbounded", 4, "The function seems to have no minimum in this direction."
    NOT_POSITIVE_DEFINITE = "not positive definite", 5, "The Hessian is not positive definite. Try levenberg-marquardt."
    MAXEVAL = "maxeval", 6, "The limit on evaluations is reached."
    MAXTIME = "maxtime", 7, "The time limit is reached."
    SMALL_STEP = "small step", 8, "The last step was small, which does not prove a minimum."
    SMALL_SIMPLEX = "small simplex", 9, "The simplex is small, which does not prove a minimum."
    SMALL_DECREASE = "small decrease", 10, "The last decrease was small, which does not prove a minimum."
    FINISHED = "finished", 11, "The method returned without meeting the convergence test."
    INTERRUPTED = "interrupted", 12, "The run was interrupted."
    IMPRECISE = "imprecise", 13, "The objective's rounding is too coarse to show convergence."
    CALLBACK = "callback", 99, "`callback` raised `StopIteration`."


# With these, the method broke down or met a limit.
FAILURES = {status for status in Status if 1 <= status.code <= 7} | {Status.IMPRECISE}


class Stop(Exception):
    """Any part of a method raises this to end the run with a status."""

    def __init__(self, status: Status) -> None:
        super().__init__(status.message)
        self.status = status
