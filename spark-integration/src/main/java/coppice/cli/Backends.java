package coppice.cli;

import coppice.cli.frame.SparkBackend;
import coppice.cli.table.Backend;
import coppice.cli.table.Spool;
import coppice.cli.table.ThreadBackend;
import coppice.error.BadInputException;
import coppice.fit.parameter.Parameter;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Chooses where a command works. */
public final class Backends {
  private Backends() {}

  /**
   * Spark if a master is given, spark-submit started this JVM or the files need it; else threads.
   */
  public static Backend of(
      @Nullable String master, Parameters parameters, Consumer<String> notes, Backend.Need need) {
    if (master != null || Backend.isSubmitted() || need != Backend.Need.NOTHING) {
      try {
        return SparkBackend.start(
            master == null && !Backend.isSubmitted() ? "local[*]" : master,
            parameters,
            need,
            notes);
      } catch (NoClassDefFoundError e) {
        throw new BadInputException(
            "--master, --table, --where, Hadoop paths, Parquet and ORC need Spark's jars; start this with bin/coppice --master 'local[*]' or with spark-submit",
            e);
      }
    }
    for (Parameter<?> parameter :
        List.of(
            ParameterTable.EXECUTION,
            ParameterTable.PARTITIONS,
            ParameterTable.MERGE,
            ParameterTable.AGGREGATION_DEPTH)) {
      if (parameters.isChanged(parameter)
          && !parameters.find(parameter).orElseThrow().equals("single")) {
        notes.accept(parameter.flag() + " has no effect without --master");
      }
    }
    return new ThreadBackend(parameters.get(ParameterTable.THREADS), new Spool());
  }
}
