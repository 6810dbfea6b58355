package coppice.cli.table;

import coppice.table.RowSource;
import java.util.List;

/** The parts of a table, in a form that a {@link Backend} can make an input of. */
public interface Parts {
  /** Parts that can be sent anywhere. */
  record Listed(List<? extends RowSource> list) implements Parts {}
}
