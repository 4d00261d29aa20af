"""The only code that calls HiGHS. Run as a script, it solves the programs that arrive on standard input.

It imports nothing of domapp, so that the script starts quickly.
"""

import math
import os
import pickle
import queue
import sys
import threading
from collections.abc import Callable
from typing import Any

import highspy
import numpy as np

Message = tuple[str, Any]
"""Any number of ("solution", flags) and ("bound", int), and one ("struggling", None) if the program
is not easy; then ("end", None) or ("stopped", the reason)."""

_TOLERANCE = 1e-4
_EASY_CALLS = 12
"""HiGHS calls back about once per round of cuts. Unlike the time, that count is repeatable."""


def solve(program: dict[str, Any], send: Callable[[Message], None], seconds: float = math.inf) -> None:
    """Minimise whole costs over binary variables. The last solution sent before "end" is the answer."""
    highs = _load(program)
    highs.setOptionValue("time_limit", seconds)
    proved, calls = -math.inf, 0

    def send_bound(event: Any) -> None:
        nonlocal proved, calls
        bound = event.data_out.mip_dual_bound
        if math.isfinite(bound) and math.ceil(bound - _TOLERANCE) > proved:
            proved = math.ceil(bound - _TOLERANCE)
            send(("bound", proved))
        calls += 1
        if calls == _EASY_CALLS:
            send(("struggling", None))

    def send_solution(values: Any) -> None:
        send(("solution", np.asarray(values) > 0.5))

    highs.cbMipInterrupt.subscribe(send_bound)
    highs.cbMipImprovingSolution.subscribe(lambda event: send_solution(event.data_out.mip_solution))
    highs.run()
    status, known = highs.getModelStatus(), highspy.HighsModelStatus
    if status in (known.kOptimal, known.kObjectiveTarget):
        send_solution(highs.getSolution().col_value)
    elif status not in (known.kInfeasible, known.kObjectiveBound):
        send(("stopped", highs.modelStatusToString(status)))
        return
    send(("end", None))


def _load(program: dict[str, Any]) -> Any:
    highs: Any = highspy.Highs()
    highs.silent()
    highs.setOptionValue("mip_rel_gap", 0.0)  # or a set within 0.01% of the optimum would count as optimal
    highs.setOptionValue("objective_bound", program["ceiling"] + 0.5)
    highs.setOptionValue("objective_target", program["target"] + 0.5)
    count = len(program["costs"])
    highs.addCols(count, program["costs"], program["lower"], program["upper"], 0, [], [], [])
    highs.changeColsIntegrality(count, np.arange(count), np.ones(count, dtype=np.uint8))
    for least, most, starts, columns, weights in program["constraints"]:
        rows = len(starts) - 1
        bounds = np.full(rows, least), np.full(rows, most)
        if highs.addRows(rows, *bounds, len(columns), starts[:-1], columns, weights).name == "kError":
            raise RuntimeError("HiGHS refused a constraint")
    return highs


def _serve() -> None:
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # nothing that HiGHS prints can corrupt a message
    programs: queue.SimpleQueue[dict[str, Any]] = queue.SimpleQueue()

    def listen() -> None:
        try:
            while True:
                programs.put(pickle.load(sys.stdin.buffer))
        finally:
            os._exit(0)  # the parent has gone, perhaps while a program is being solved

    def send(message: Message) -> None:
        pickle.dump(message, answers)
        answers.flush()

    threading.Thread(target=listen, daemon=True).start()
    try:
        while True:
            solve(programs.get(), send)
    finally:
        os._exit(1)


if __name__ == "__main__":
    _serve()
