"""With COPPICE_WRITE_DOCS=true this adds new entries to the listing. It never takes one out."""

import inspect
import os

import coppice
import coppice.spark.mllib


def members(owner):
    """Params and their accessors are Java's, which has its own listings."""
    for base in owner.__mro__:
        if base.__module__.startswith("coppice") and not base.__module__.endswith("_params"):
            yield from (name for name in vars(base) if not name.startswith("_"))


def describe(name, value):
    if inspect.isroutine(value):
        arguments = inspect.signature(value).parameters.values()
        plain = (str(argument.replace(annotation=argument.empty)) for argument in arguments)
        return f"{name}({', '.join(plain)})"
    return name


def entries():
    for module in [coppice, coppice.spark, coppice.spark.mllib]:
        for name in module.__all__:
            value, full = getattr(module, name), f"{module.__name__}.{name}"
            yield describe(full, value)
            for member in members(value) if inspect.isclass(value) else []:
                yield describe(f"{full}.{member}", getattr(value, member))


def test_the_listing_holds(root):
    listing = root / "api/python.txt"
    now = set(entries())
    assert set(listing.read_text().splitlines()) - now == set(), "these have gone or changed"
    if os.environ.get("COPPICE_WRITE_DOCS"):
        listing.write_text("".join(entry + "\n" for entry in sorted(now)))
    assert now - set(listing.read_text().splitlines()) == set(), "these are new"
