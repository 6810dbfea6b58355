"""The command line, with the jars of the installed PySpark, if any, for what needs Spark."""

from __future__ import annotations

import importlib.util
import os
import shutil
import subprocess
import sys
from pathlib import Path

import coppice
from coppice._java_options import VARIABLES, java_options


def _spark_home() -> Path | None:
    if "SPARK_HOME" in os.environ:
        return Path(os.environ["SPARK_HOME"])
    found = importlib.util.find_spec("pyspark")
    return Path(found.origin).parent if found and found.origin else None


def main() -> int:
    """Runs the command in `sys.argv`."""
    home = os.environ.get("JAVA_HOME")
    java = shutil.which("java", path=os.path.join(home, "bin") if home else None)
    if java is None:
        print("coppice: Java is not installed; Coppice needs 17 or newer", file=sys.stderr)
        return 1
    jar = Path(coppice.jar_path())
    class_path = [str(jar)]
    options = []
    if sys.stderr.isatty() and os.environ.get("TERM", "dumb") != "dumb":
        options.append("-Dcoppice.terminal=true")
    spark = _spark_home()
    if spark is not None:
        class_path.append(str(spark / "jars" / "*"))
        options.append(f"@{jar.with_name('spark.options')}")
        options.append(f"-Dlog4j2.configurationFile={jar.with_name('log4j2.properties')}")
    options += java_options([*VARIABLES, "JDK_JAVA_OPTIONS"])
    command = [java, *options, "-cp", os.pathsep.join(class_path), "coppice.cli.Main"]
    if os.name == "posix":
        os.execv(java, command + sys.argv[1:])
    return subprocess.call(command + sys.argv[1:])


if __name__ == "__main__":
    sys.exit(main())
