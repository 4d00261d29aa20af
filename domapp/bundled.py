"""The files that ship with domapp: icons, example graphs, lessons, the manual and the desktop entry."""

import re
import tomllib
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Example:
    """A bundled graph. Its file is shared by everyone who uses this installation: never save over it."""

    name: str
    title: str
    description: str
    path: Path


def resource_path(*parts: str) -> Path:
    """A path under ``resources``, which is inside the package in a wheel and beside it in a checkout."""
    package = Path(__file__).resolve().parent
    inside = package / "resources"
    return (inside if inside.is_dir() else package.parent / "resources").joinpath(*parts)


def manual_pages() -> list[Path]:
    """The README, then the other pages in the order of its table, which is where it names them last."""
    package = Path(__file__).resolve().parent
    home = package / "manual" if (package / "manual").is_dir() else package.parent
    named = re.findall(r"docs/[\w-]+\.md", (home / "README.md").read_text(encoding="utf-8"))
    return [home / "README.md", *(home / name for name in reversed(dict.fromkeys(reversed(named))))]


def examples() -> list[Example]:
    """The example graphs, in the order in which they are offered."""
    folder = resource_path("examples")
    index = tomllib.loads((folder / "index.toml").read_text(encoding="utf-8"))
    return [
        Example(name, entry["title"], entry["description"], folder / f"{name}.graphml")
        for name, entry in index.items()
    ]
