"""Handing a PuLP program to the solver HiGHS."""

import os
import sys
from typing import Any

_PATIENCE = 10  # seconds for each program. HiGHS needs far less, or does not end at all.


def _end_threads() -> None:
    """End HiGHS's idle threads. A forked child would not have them, and would wait for ever."""
    if highspy := sys.modules.get("highspy"):
        highspy.Highs.resetThreadScheduler(True)  # the next solve starts new ones


if sys.platform != "win32":
    os.register_at_fork(before=_end_threads)


def solve(program: Any, name: str, **options: float) -> None:
    """Give the program's variables their best values, or raise a RuntimeError that names it.

    We ask HiGHS itself how it ended. PuLP 3 and 4 report that in different ways, and PuLP 3
    calls a program optimal when its time is up.
    """
    import pulp

    try:
        program.solve(pulp.HiGHS(msg=False, gapRel=0, gapAbs=0, timeLimit=_PATIENCE, **options))
    except (pulp.PulpSolverError, OSError, IndexError) as error:  # the last: HiGHS refused a row
        raise RuntimeError(f"PuLP could not run HiGHS on {name}") from error
    except KeyError:
        pass  # PuLP 3 does not know all of HiGHS's statuses. The lines below name this one.
    model = program.solverModel
    status = model.getModelStatus()
    if status.name == "kTimeLimit":
        raise RuntimeError(
            f"HiGHS ran out of time on {name}, at its time limit of {_PATIENCE} seconds"
        )
    if status.name != "kOptimal":
        words = model.modelStatusToString(status).lower()
        raise RuntimeError(f"HiGHS stopped on {name}, with the status {words!r}")
