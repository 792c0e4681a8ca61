"""Finding and running the checks of a plugin.

The checks of a kind are the public functions of the module of that name in `checks`; those of `plugin`
apply to all kinds. Each takes the plugin, and fails with an AssertionError.
"""

import importlib
import importlib.util
import inspect
from collections.abc import Callable
from functools import partial
from typing import Any

from seaway.interfaces.base import Plugin, name_of
from seaway.interfaces.joint import JointModel
from seaway.registry.catalogue import catalogue
from seaway.registry.entries import Entry
from seaway.registry.specs import expand, structure
from seaway.testing import checks
from seaway.values.errors import SeawayError, quietly, quoted


def check(plugin: Plugin, *, model: JointModel | None = None) -> None:
    """Check that a plugin has every property that its kind must have.

    Closed forms are checked against what they replace. The checks also try what design values rest on: a
    marginal's tail out to a probability of 1e-18, the integral of a joint density, the tails of a sampler and
    of a Rosenblatt transform, and whether a fit heeds weights. An analysis is run on synthetic data, its
    report is written, and its resolved study is run again.

    It raises an `AssertionError` that names each broken property, such as `density_is_derivative_of_cdf`.

    Args:
        plugin: an instance with all its parameters given.
        model: for a contour method that is made for one kind of joint model, a model to check it on.

    Examples:
        >>> import seaway
        >>> seaway.testing.check(seaway.spreading("cos-2s"))
    """
    failures = []
    for name, function in checks_of(plugin, model).items():
        try:
            _run(function, plugin)
        except Exception as error:
            reason = error if isinstance(error, AssertionError) else f"{type(error).__name__}: {error}"
            failures.append(f"- {name}: {reason}")
    if failures:
        raise AssertionError(
            "\n".join([f"The {plugin.kind} {name_of(plugin)!r} fails these checks:", *failures])
        )


def conformance(*plugins: Plugin, model: JointModel | None = None) -> Callable[..., None]:
    """Make the checks of `check` into tests for pytest.

    Args:
        plugins: instances with all their parameters given.
        model: as for `check`.

    Returns:
        A test function with a case for each plugin and check. Assign it to a name that starts with `test_`.
    """
    import pytest

    if not plugins:
        raise SeawayError("there is no plugin to check.")
    cases = [
        pytest.param(plugin, function, id=f"{plugin.kind}-{name_of(plugin)}-{name}-")
        for plugin in plugins
        for name, function in checks_of(plugin, model).items()
    ]

    @pytest.mark.parametrize(("plugin", "function"), cases)
    def test(plugin: Plugin, function: Callable[[Any], None]) -> None:
        _run(function, plugin)

    return test


def examples(provider: str, *, kind: str | None = None) -> list[Plugin]:
    """Build the plugins of an installed package, to pass to `conformance`.

    Args:
        provider: the name of the package.
        kind: the only kind to take, such as "marginal".

    Returns:
        A plugin for each of the `examples` in its catalogue, or from the bare name where an entry has none.
    """
    found = []
    for entry in catalogue().entries:
        if entry.provider == provider and kind in (None, entry.kind):
            for example in entry.examples or ([] if entry.spec or _is_listed_table(entry) else [{}]):
                spec = {"use": entry.name, **example}
                found.append(structure(spec, expand(entry.kind, spec)[0], f"{entry.kind}.{entry.name}"))
    return found


def _is_listed_table(entry: Entry) -> bool:
    """An analysis may need files of its own, so one in a catalogue is checked only on its `examples`."""
    return entry.kind == "analysis" and isinstance(entry.target, str)


def checks_of(plugin: Plugin, model: JointModel | None = None) -> dict[str, Callable[[Any], None]]:
    """The checks that apply to a plugin, by name."""
    if not isinstance(plugin, Plugin):
        raise SeawayError(f"the kit checks a plugin with its parameters given, not {quoted(plugin)}.")
    found: dict[str, Callable[[Any], None]] = {}
    for name in (f"{checks.__name__}.plugin", f"{checks.__name__}.{plugin.kind.replace('-', '_')}"):
        if importlib.util.find_spec(name):
            members = vars(importlib.import_module(name)).items()
            found |= {
                key: item
                for key, item in members
                if inspect.isfunction(item) and item.__module__ == name and key[0] != "_"
            }
    if model is None:
        return found
    takers = [name for name, function in found.items() if "given" in inspect.signature(function).parameters]
    if not takers:
        raise SeawayError(f"`model` is for the checks of a contour method, and not of a {plugin.kind}.")
    return found | {name: partial(found[name], given=model) for name in takers}  # type: ignore[call-arg]


def _run(function: Callable[[Any], None], plugin: Plugin) -> None:
    with quietly():
        function(plugin)
