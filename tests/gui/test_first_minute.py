"""With an empty cache, a small graph gets every answer without any machine code."""

import networkx as nx
import pytest

from domapp.jit import Mode, functions, modes


@pytest.fixture
def waits(monkeypatch, tmp_path):
    """The kernels that would have waited for the compiler."""
    waits = []

    def only_python(kernel, *arguments):
        if not kernel._is_portable:
            waits.append(kernel.name)
        return call(kernel, *arguments)

    def interpret_or_note(kernel, arguments):
        try:
            return kernel._interpret(arguments, functions._SECONDS_BEFORE_COMPILING)
        except Exception:
            waits.append(kernel.name)
            raise

    call = functions.Kernel.__call__
    monkeypatch.setattr(functions.Kernel, "__call__", only_python)
    monkeypatch.setattr(functions.Kernel, "_call_unprepared", interpret_or_note)
    monkeypatch.setattr(modes._Thread, "mode", Mode.PYTHON)  # which passes over code that is loaded already
    return waits


def test_counts_tabs_and_explain_on_twenty_vertices(ui, waits):
    ui.paste(nx.to_graph6_bytes(nx.dodecahedral_graph(), header=False).decode())
    for command in "heat", "showSolutions", "explain", "step", "step", "stop", "explain":
        ui.command(command)
    totals = [ui.known.total]
    for change in lambda: ui.ask("connected"), lambda: ui.push("minimal"), lambda: ui.push("minimum"):
        change()
        ui.command("step")
        assert ui.runs.snapshot.found == 1 and ui.known.shares and len(ui.browser.rows)
        totals.append(ui.known.total)
    assert totals == sorted(set(totals), reverse=True) and not waits
