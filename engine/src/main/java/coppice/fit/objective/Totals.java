package coppice.fit.objective;

import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.fit.binning.ReadCounts;
import coppice.fit.dataset.Shard;
import coppice.fit.execution.Partitions;
import coppice.fit.execution.Task;
import coppice.fit.execution.TaskEnvironment;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/** What all the shards of a fit hold. */
public record Totals(LabelTotals training, LabelTotals validation, ReadCounts counts)
    implements Serializable {

  public static Totals of(Partitions<Shard> shards, Target target) {
    return shards.run(new Count(target.ofOneLabel().classes().size(), target.labels().size()));
  }

  /** Those of the training rows alone. */
  public Totals withoutValidation() {
    return new Totals(training, new LabelTotals(List.of(), 0, 0), counts);
  }

  public void checkWeights() {
    double weight = training.weight();
    if (weight == 0 || weight > Float.MAX_VALUE) {
      throw new BadInputException(
          weight == 0
              ? "every training row has a weight of zero"
              : "the weights add up to more than 3e38; scale them down");
    }
  }

  public void checkClasses(String label, List<String> classes) {
    double[] weights = training.classWeights();
    for (int c = 0; c < weights.length; c++) {
      if (weights[c] == training.weight()
          && Arrays.stream(weights).filter(other -> other > 0).count() == 1) {
        throw new BadInputException(
            "the label "
                + Names.quote(label)
                + " has only one class, "
                + Names.quote(classes.get(c))
                + ", among the training rows that have weight");
      }
    }
  }

  private record Count(int classes, int labels) implements Task<Shard, Totals> {
    @Override
    public String name() {
      return "count labels";
    }

    @Override
    public Totals run(Shard shard, TaskEnvironment environment) {
      return new Totals(
          new LabelTotals(shard.training(), classes, labels),
          new LabelTotals(shard.validation(), classes, labels),
          shard.counts());
    }

    @Override
    public Totals merge(Totals a, Totals b) {
      return new Totals(
          a.training.add(b.training), a.validation.add(b.validation), a.counts.plus(b.counts));
    }

    @Override
    public long resultBytes() {
      return 1200L * (classes + 3) * (1 + labels);
    }
  }
}
