package coppice.cli.table;

import java.io.Serializable;

/** A table of Spark's catalog that predictions go to. */
public record OutputTable(String name, IfExists ifExists) implements Serializable {
  public enum IfExists {
    ERROR,
    APPEND,
    OVERWRITE
  }
}
