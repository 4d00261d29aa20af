import inspect

from domapp.answers import listing, smallest
from domapp.answers.family import Family
from domapp.errors import OutOfReachError
from domapp.gui.model import comparison
from domapp.gui.model.known import PENDING, OutOfReach
from domapp.progress import Detour, taking
from tests.gui.driver import press


def refuse(*arguments, **keywords):
    raise OutOfReachError("too wide")


def test_an_answer_is_pending_known_or_out_of_reach(path4, monkeypatch):
    ui = path4
    assert (ui.known.total, ui.known.smallest, ui.known.shares) == (9, 2, PENDING)
    with monkeypatch.context() as patch:
        patch.setattr(Family, "shares", refuse)
        ui.keys("H")
    assert ui.known.shares == ui.known.roles == OutOfReach("too wide")
    assert ui.text("caption") == "No heat map: too wide."
    ui.workspace.answers.recount()
    ui.settle()
    assert ui.known.shares == [6, 6, 6, 6] and not ui.known.incomplete


def test_the_memory_setting_reaches_every_job(path4, monkeypatch):
    ui, budgets, solve = path4, [], smallest.smallest_set

    def watched(*arguments, **keywords):
        budgets.append(inspect.signature(solve).bind(*arguments, **keywords).arguments.get("memory"))
        return solve(*arguments, **keywords)

    def export():
        ui.reply(lambda dialog: press(dialog, "Export"))
        ui.command("exportList")

    for module in (listing, smallest):
        monkeypatch.setattr(module, "smallest_set", watched)
    monkeypatch.setattr(Family, "shares", refuse)
    monkeypatch.setattr(comparison, "SECONDS_EACH", 0.001)
    ui.workspace.answers.memory = 123_456_789
    ui.push("minimum")
    for job in (ui.run_to_the_end, export, lambda: ui.command("compare"), lambda: ui.command("heat")):
        budgets.clear()
        job()
        assert set(budgets) == {123_456_789}


def test_the_largest_minimal_size_follows_the_question(petersen):
    ui = petersen

    def largest():
        ui.until(lambda: ui.text("largestMinimal") != "…")
        return ui.text("largestMinimal")

    assert largest() == "5"
    ui.ask("independent")
    assert largest() == "4"
    ui.push("remove-independent")
    ui.ask("min_size", 6)
    assert (largest(), ui.text("smallest")) == ("none", "6")


def test_a_count_by_enumeration_says_so(path4):
    def query(family, progress):
        with taking(Detour("Counting one by one", "", True, lambda: "roughly 3 hours")):
            progress(7, None)

    task = path4.workspace.answers.ask(query, None, None)
    path4.settle()
    assert (task.title, task.amounts) == ("Counting one by one (roughly 3 hours)", (7, None))
