# Shared by the launchers, which set $root first.
# shellcheck shell=bash

java=${JAVA_HOME:+$JAVA_HOME/bin/}java

# A checkout builds its jars, and the archive has them.
[[ -f $root/pom.xml ]] && jars=$root/spark-integration/target || jars=$root/lib

# Each default yields to the user's own choice; two collectors would keep the JVM from starting.
given_options="${JAVA_TOOL_OPTIONS:-} ${_JAVA_OPTIONS:-} ${JDK_JAVA_OPTIONS:-} ${COPPICE_OPTS:-}"
jvm_options=()
[[ $given_options =~ -XX:\+Use[A-Za-z0-9]+GC ]] || jvm_options+=(-XX:+UseParallelGC)
[[ $given_options == *-XX:MaxRAMPercentage=* ]] || jvm_options+=(-XX:MaxRAMPercentage=60)
# Huge pages spare a fit most of its page faults and address translations.
[[ $given_options != *UseTransparentHugePages* ]] && grep -qs '\[madvise\]' /sys/kernel/mm/transparent_hugepage/enabled && jvm_options+=(-XX:+UseTransparentHugePages)

fail() {
  echo "coppice: $1" >&2
  exit 1
}

command -v "$java" >/dev/null || fail "Java is not installed; Coppice needs a JDK, 17 or newer"

# build_if_stale JAR MODULE: builds the module, without tests or linters, if any source is newer than the jar.
build_if_stale() {
  [[ -f $root/pom.xml ]] || return 0
  local sources=("$root/pom.xml") module log
  for module in engine spark-integration "$2"; do
    sources+=("$root/$module/pom.xml" "$root/$module/src/main")
  done
  sources+=("$root/engine/src/vector")
  [[ -f $1 && -d $jars/spark/jars && -z $(find "${sources[@]}" -newer "$1" -print -quit) ]] && return
  command -v mvn >/dev/null || fail "Maven is not installed, and the jars must be built"
  echo "coppice: building the jars; the first time, Maven also downloads Spark" >&2
  log=$(mktemp)
  if ! (cd "$root" && mvn -B -q -Dquick -DskipTests -pl "$2" -am package) >"$log" 2>&1 </dev/null; then
    cat "$log" >&2
    rm -f "$log" "$1"
    fail "the build failed"
  fi
  rm -f "$log"
}

# Points Spark at the jars that Maven fetched, and sets spark_options.
use_own_spark() {
  export SPARK_HOME=$jars/spark SPARK_SCALA_VERSION=2.12
  # shellcheck disable=SC2034
  spark_options=("@$root/bin/spark.options" "-Dlog4j2.configurationFile=$root/bin/log4j2.properties")
}
