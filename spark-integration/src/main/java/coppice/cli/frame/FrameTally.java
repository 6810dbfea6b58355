package coppice.cli.frame;

import coppice.cli.table.UnknownCategories;
import coppice.cli.table.UnknownCategories.Tally;
import coppice.model.Schema;
import java.io.Serializable;
import java.util.function.Consumer;
import org.apache.spark.SparkContext;
import org.apache.spark.TaskContext;
import org.apache.spark.util.CollectionAccumulator;
import org.apache.spark.util.TaskCompletionListener;
import org.jspecify.annotations.Nullable;

/** Brings the tasks' counts of unknown categories to the driver. Each task has a copy of this. */
final class FrameTally implements Serializable {
  private static final long serialVersionUID = 1L;

  private final CollectionAccumulator<Tally> tallies;
  private transient @Nullable UnknownCategories ofTask;

  FrameTally(SparkContext spark) {
    tallies = spark.collectionAccumulator();
  }

  /** This task's counter, which is handed in when the task ends. */
  UnknownCategories counter(Schema schema) {
    if (ofTask == null) {
      UnknownCategories counter = new UnknownCategories(schema);
      TaskContext.get()
          .addTaskCompletionListener((TaskCompletionListener) task -> tallies.add(counter.tally()));
      ofTask = counter;
    }
    return ofTask;
  }

  void report(Consumer<String> notes) {
    tallies.value().stream().reduce(Tally.NONE, Tally::plus).report(notes);
  }
}
