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


}
