"""Holds what the manual shows to a listing. What it does not show is free to change.

With COPPICE_WRITE_DOCS=true this adds new entries to the listing. It never takes one out.
"""

import inspect
import os
import re


def is_own(name):
    """scikit-learn adds a set_METHOD_request for each method."""
    return not name.startswith("_") and not name.endswith("_request")


def members(owner):
    """Params and their accessors are Java's, which has its own listings."""
    for base in owner.__mro__:
        if base.__module__.startswith("coppice") and not base.__module__.endswith("_params"):
            yield from (name for name in vars(base) if is_own(name))


def describe(name, value):
    """The name, and an entry for each argument, so that a further one changes none."""
    yield name
    arguments = inspect.signature(value).parameters.values() if inspect.isroutine(value) else []
    for at, argument in enumerate(arguments):
        place = "" if argument.kind >= argument.KEYWORD_ONLY else f"{at}: "
        yield f"{name}({place}{argument.replace(annotation=argument.empty)})"


def entries(modules):
    for module in modules:
        for name in module.__all__:
            value, full = getattr(module, name), f"{module.__name__}.{name}"
            yield from describe(full, value)
            if hasattr(value, "get_params"):
                yield from (f"{full}({argument}=)" for argument in value().get_params())
            for member in members(value) if inspect.isclass(value) else []:
                yield from describe(f"{full}.{member}", getattr(value, member))


def shown_words(root):
    pages = [root / "README.md", *root.glob("docs/*.md")]
    code = re.findall(r"(?s)```.*?```|`[^`]*`", "".join(page.read_text() for page in pages))
    code += [example.read_text() for example in root.glob("examples/*.py")]
    return set(re.findall(r"\w+", " ".join(code)))


def check(listing, modules):
    now, listed = set(entries(modules)), set(listing.read_text().splitlines())
    assert listed - now == set(), "these have gone or changed; CHANGELOG.md needs the upgrade step"
    words = shown_words(listing.parents[1])
    shown = {entry for entry in now if entry.split("(")[0].split(".")[-1] in words}
    if os.environ.get("COPPICE_WRITE_DOCS"):
        listed |= shown
        listing.write_text("".join(entry + "\n" for entry in sorted(listed)))
    assert shown and shown - listed == set(), "these are new"
