"""With COPPICE_WRITE_DOCS=true this adds new entries to the listing. It never takes one out."""

import inspect
import os


def is_own(name):
    """scikit-learn adds a set_METHOD_request for each method."""
    return not name.startswith("_") and not name.endswith("_request")


def members(owner):
    """Params and their accessors are Java's, which has its own listings."""
    for base in owner.__mro__:
        if base.__module__.startswith("coppice") and not base.__module__.endswith("_params"):
            yield from (name for name in vars(base) if is_own(name))


def describe(name, value):
    if inspect.isroutine(value):
        arguments = inspect.signature(value).parameters.values()
        plain = (str(argument.replace(annotation=argument.empty)) for argument in arguments)
        return f"{name}({', '.join(plain)})"
    return name


def entries(modules):
    for module in modules:
        for name in module.__all__:
            value, full = getattr(module, name), f"{module.__name__}.{name}"
            yield describe(full, value)
            if hasattr(value, "get_params"):
                yield from (f"{full}({argument}=)" for argument in value().get_params())
            for member in members(value) if inspect.isclass(value) else []:
                yield describe(f"{full}.{member}", getattr(value, member))


def check(listing, modules):
    now = set(entries(modules))
    assert set(listing.read_text().splitlines()) - now == set(), "these have gone or changed"
    if os.environ.get("COPPICE_WRITE_DOCS"):
        listing.write_text("".join(entry + "\n" for entry in sorted(now)))
    assert now - set(listing.read_text().splitlines()) == set(), "these are new"
