package coppice.cli;

import coppice.error.BadInputException;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** A table of Spark's catalog that predictions go to. */
record OutputTable(String name, IfExists ifExists) implements Serializable {
  enum IfExists {
    ERROR,
    APPEND,
    OVERWRITE
  }

  /** From the options of {@code predict}; null if they name no table. */
  static @Nullable OutputTable of(
      @Nullable String name, @Nullable String ifExists, @Nullable String file) {
    if (name == null && ifExists != null) {
      throw new BadInputException("--if-exists is for --out-table; a file is always replaced");
    } else if (name != null && file != null) {
      throw new BadInputException("give --out or --out-table, but not both");
    }
    return name == null
        ? null
        : new OutputTable(
            name,
            ifExists == null
                ? IfExists.ERROR
                : ParameterOptions.choice("--if-exists", ifExists, IfExists.class));
  }
}
