"""The options for a JVM of Coppice's own, which yield to those that the user has set."""

from __future__ import annotations

import os
import re
import shlex

# Each of Coppice's defaults, and the options that take its place.
_DEFAULTS = {
    "-XX:+UseParallelGC": r"-XX:\+Use\w+GC",
    "-XX:MaxRAMPercentage=60": r"-XX:MaxRAMPercentage=",
    # The optimising compiler then takes the kernels first, and not all that is merely warm.
    "-XX:Tier4InvocationThreshold=200000": r"-XX:Tier4",
    "-XX:Tier4MinInvocationThreshold=50": r"-XX:Tier4",
    "-XX:Tier4CompileThreshold=300000": r"-XX:Tier4",
    "-XX:Tier4BackEdgeThreshold=600000": r"-XX:Tier4",
}
# Any JVM reads these by itself. The command `java` also reads JDK_JAVA_OPTIONS.
VARIABLES = ["JAVA_TOOL_OPTIONS", "_JAVA_OPTIONS", "COPPICE_OPTS"]


def java_options(variables: list[str]) -> list[str]:
    """The defaults that none of these variables overrules, and then COPPICE_OPTS."""
    given = " ".join(os.environ.get(name, "") for name in variables)
    defaults = [option for option, other in _DEFAULTS.items() if not re.search(other, given)]
    return defaults + shlex.split(os.environ.get("COPPICE_OPTS", ""))
