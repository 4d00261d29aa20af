"""The only code that calls HiGHS or clasp. Run as a script, it does the jobs that arrive on standard input.

It imports nothing of domapp, and a solver only when it is needed, so that the script starts quickly.
"""

import math
import os
import pickle
import queue
import sys
import threading
import time
import traceback
from collections.abc import Callable
from typing import Any

Job = dict[str, Any]

Message = tuple[str, Any]
"""Any number of ("solution", values), ("bound", int) and ("turn", None); then ("end", None) or ("stopped",
the reason). After "turn" the solver rests until it gets a reply: a better solution than its own, or None."""

_TOLERANCE = 1e-4
_TURN_SECONDS = 0.1

_CLASP_OPTIONS = ["--configuration=handy", "--opt-usc-shrink=min,6"]
_CLASP_STRATEGY = "--opt-strategy=usc,oll,disjoint,succinct"


class Line:
    """A solver's connection to whoever waits for it."""

    def __init__(self, send: Callable[[Message], None]) -> None:
        self.send = send
        self.incoming: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self.hint: Any = None
        self.is_closed = False
        self.calls = 0
        """How often HiGHS has called back, in all jobs. Unlike the time, that is repeatable."""
        self._due = time.monotonic() + _TURN_SECONDS

    def take_turn(self) -> None:
        if time.monotonic() > self._due and not self.is_closed:
            self.send(("turn", None))
            if (hint := self.incoming.get()) is not None:
                self.hint = hint
            self._due = time.monotonic() + _TURN_SECONDS


def do_jobs(line: Line) -> None:
    """Until the line is closed. The last solution sent before "end" is the lightest."""
    while (job := line.incoming.get()) is not None:
        line.hint = None
        try:
            reason = (_run_highs if job["solver"] == "highs" else _run_clasp)(job, line)
        except MemoryError:
            reason = "there is not enough memory"
        except Exception as error:
            reason = traceback.format_exception_only(error)[-1].strip()
        line.send(("end", None) if reason is None else ("stopped", reason))
        if line.is_closed:
            return


def _run_highs(job: Job, line: Line) -> str | None:
    """Minimise whole costs over whole variables."""
    import highspy
    import numpy as np

    highs: Any = highspy.Highs()
    highs.silent()
    highs.setOptionValue("threads", 1)  # a pool of threads would not survive a fork, and hang the next job
    highs.setOptionValue("mip_rel_gap", 0.0)  # or a set within 0.01% of the optimum would count as optimal
    highs.setOptionValue("objective_bound", job["ceiling"] + 0.5)
    highs.setOptionValue("objective_target", job["target"] + 0.5)
    count = len(job["costs"])
    highs.addCols(count, job["costs"], job["lower"], job["upper"], 0, [], [], [])
    highs.changeColsIntegrality(count, np.arange(count), np.ones(count, dtype=np.uint8))
    for least, most, starts, columns, weights in job["constraints"]:
        rows = len(starts) - 1
        bounds = np.full(rows, least, dtype=np.float64), np.full(rows, most, dtype=np.float64)
        if highs.addRows(rows, *bounds, len(columns), starts[:-1], columns, weights).name == "kError":
            return "HiGHS refused a constraint"
    proved = -math.inf

    def pause(event: Any) -> None:
        nonlocal proved
        bound = event.data_out.mip_dual_bound
        if math.isfinite(bound) and (whole := math.ceil(bound - _TOLERANCE - 1e-8 * bound)) > proved:
            proved = whole
            line.send(("bound", proved))
        line.take_turn()
        line.calls += 1
        event.interrupt(line.is_closed or line.calls > job["patience"])

    def pass_hint(event: Any) -> None:
        if line.hint is not None:
            event.data_in.setSolution(np.asarray(line.hint, dtype=np.float64))
            line.hint = None

    def send_solution(values: Any) -> None:
        line.send(("solution", np.rint(values).astype(np.int64)))

    highs.cbMipInterrupt.subscribe(pause)
    highs.cbMipUserSolution.subscribe(pass_hint)
    highs.cbMipImprovingSolution.subscribe(lambda event: send_solution(event.data_out.mip_solution))
    highs.run()
    status, known = highs.getModelStatus(), highspy.HighsModelStatus
    if status in (known.kOptimal, known.kObjectiveTarget):
        send_solution(highs.getSolution().col_value)
    elif status not in (known.kInfeasible, known.kObjectiveBound):
        return f"HiGHS reports “{highs.modelStatusToString(status).lower()}”"
    return None


def _run_clasp(job: Job, line: Line) -> str | None:
    """Minimise over the answer sets of a ground program, guided by unsatisfiable cores."""
    import clingo

    is_weighted = len({weight for _, weight in job["costs"]}) > 1
    # By default it goes on to the optimum; or, if nothing has a cost, stops at the first solution.
    options = [_CLASP_STRATEGY + ",stratify" * is_weighted, f"--solve-limit={job['conflicts'] or 'umax'}"]
    control = clingo.Control([*_CLASP_OPTIONS, *options])
    members = list(range(1, job["members"] + 1))
    with control.backend() as program:
        for _ in range(job["atoms"]):
            program.add_atom()
        program.add_rule(members, choice=True)
        for head, body in job["rules"]:
            program.add_rule(head, body)
        for too_much, terms in job["limits"]:
            program.add_weight_rule([], too_much, terms)
        if job["costs"]:
            program.add_minimize(0, job["costs"])

    def send_solution(model: Any) -> None:
        line.send(("solution", [model.is_true(member) for member in members]))
        line.take_turn()

    def send_bound(lower: Any) -> None:
        line.send(("bound", lower[0]))
        line.take_turn()

    result = control.solve(on_model=send_solution, on_unsat=send_bound)
    is_done = result.exhausted or (result.satisfiable and not job["costs"])
    return None if is_done else "clasp has reached its limit"


def _serve() -> None:
    sys.path[:] = sys.argv[1:]  # the solvers are wherever the parent would find them
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # nothing that a solver prints can corrupt a message

    def send(message: Message) -> None:
        pickle.dump(message, answers)
        answers.flush()

    def listen() -> None:
        try:
            while True:
                line.incoming.put(pickle.load(sys.stdin.buffer))
        except EOFError:
            os._exit(0)  # the parent has gone, perhaps in the middle of a job
        except BaseException:
            traceback.print_exc()
            os._exit(1)

    line = Line(send)
    threading.Thread(target=listen, daemon=True).start()
    try:
        do_jobs(line)
    finally:
        os._exit(1)


if __name__ == "__main__":
    _serve()
