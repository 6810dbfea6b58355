package coppice.fit.dataset;

import coppice.error.BadInputException;
import coppice.fit.execution.Partitions;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import coppice.read.value.Numbers;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** The parameter label_limits. It moves the labels of a shard's training rows within the limits. */
public record LabelLimits(double least, double most) implements Partitions.Mapper<Shard> {

  public static Optional<LabelLimits> of(Parameters parameters) {
    double[] limits =
        parameters.get(ParameterTable.LABEL_LIMITS).words().stream()
            .mapToDouble(Numbers::parse)
            .toArray();
    if (limits.length == 0) {
      return Optional.empty();
    } else if (limits.length != 2 || !(limits[0] < limits[1])) {
      throw new BadInputException(
          "label_limits is '"
              + parameters.get(ParameterTable.LABEL_LIMITS)
              + "' but must be "
              + ParameterTable.LABEL_LIMITS.domain().description());
    }
    return Optional.of(new LabelLimits(limits[0], limits[1]));
  }

  public boolean excludes(double label) {
    return label < least || label > most;
  }

  /** The parameters with these limits. */
  public Parameters in(Parameters parameters) {
    return parameters.with(
        ParameterTable.LABEL_LIMITS,
        ParameterTable.LABEL_LIMITS.parse(Numbers.text(least) + "," + Numbers.text(most)));
  }

  @Override
  public Shard apply(Shard shard) {
    return shard.with(limited(shard.training()), shard.validation());
  }

  /** The same change, to the validation rows too. */
  public Partitions.Mapper<Shard> onBothSides() {
    return shard -> shard.with(limited(shard.training()), limited(shard.validation()));
  }

  private List<Block> limited(List<Block> blocks) {
    return blocks.stream()
        .map(
            block ->
                block.withLabels(
                    Arrays.stream(block.labels())
                        .map(label -> Math.max(least, Math.min(most, label)))
                        .toArray()))
        .toList();
  }
}
