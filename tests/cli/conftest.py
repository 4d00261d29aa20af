import pytest

from domapp.cli.main import main


@pytest.fixture
def domapp(tmp_path, monkeypatch, capsys):
    """Run a command line in an empty folder, and give its status, its output and its notes."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("DOMAPP_KERNELS", "auto")  # child processes start sooner without Numba
    monkeypatch.setattr("domapp.cli.workers.usable_cores", lambda: 4)

    def run(line):
        return main(line.split()), *capsys.readouterr()

    return run
