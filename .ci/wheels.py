"""Checks that domapp installs without a compiler on each system, on the oldest and the newest Python."""

import subprocess
import sys

PYTHONS = {
    "x86_64-pc-windows-msvc": ("3.11", "3.14"),
    "aarch64-apple-darwin": ("3.11", "3.14"),
    "x86_64-apple-darwin": ("3.11", "3.13"),
    "x86_64-manylinux_2_34": ("3.11", "3.14"),
}


def resolves(system: str, python: str) -> bool:
    command = [sys.executable, "-m", "uv", "pip", "compile", "pyproject.toml", "--quiet", "--native-tls"]
    target = ["--python", sys.executable, "--python-platform", system, "--python-version", python]
    wheels_only = ["--only-binary", ":all:", "--prerelease", "disallow"]
    failed = subprocess.call([*command, *target, *wheels_only], stdout=subprocess.DEVNULL)
    print(f"{system}, Python {python}: {'wheels are MISSING' if failed else 'every dependency has a wheel'}")
    return not failed


if __name__ == "__main__":
    outcomes = [resolves(system, python) for system, pythons in PYTHONS.items() for python in pythons]
    sys.exit(not all(outcomes))
