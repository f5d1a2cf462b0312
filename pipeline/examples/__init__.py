"""The studies that ship inside the package."""

import tomllib
from importlib.resources import files

from pipeline.errors import InputError


def example_names() -> list[str]:
    names = (file.name for file in files(__name__).iterdir())
    return sorted(name.removesuffix(".toml") for name in names if name.endswith(".toml"))


def example_text(name: str) -> str:
    stem = name.lower().removesuffix(".toml")
    if stem not in example_names():
        raise InputError(
            f"There is no example named {name!r}. Choose from: {', '.join(example_names())}."
        )
    return files(__name__).joinpath(f"{stem}.toml").read_text(encoding="utf-8")


def example_title(name: str) -> str:
    return str(tomllib.loads(example_text(name)).get("name", ""))
