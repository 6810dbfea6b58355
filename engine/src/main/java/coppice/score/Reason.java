package coppice.score;

import coppice.base.annotation.Internal;
import coppice.model.Feature;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One of the features that move a row's prediction most.
 *
 * @param feature its name
 * @param contribution what it adds to the margin
 * @param output the margin that it adds to
 */
public record Reason(String feature, double contribution, int output) {
  /** Only Coppice makes these. */
  @Internal
  public Reason {}

  /**
   * The largest of one output's contributions in size, but none of 0. Of equal ones the first
   * feature leads.
   */
  static Stream<Reason> top(List<Feature> features, double[] contributions, int output, int count) {
    int start = output * (features.size() + 1);
    return IntStream.range(0, features.size())
        .filter(f -> contributions[start + f] != 0)
        .mapToObj(f -> new Reason(features.get(f).name(), contributions[start + f], output))
        .sorted(Comparator.comparingDouble(own -> -Math.abs(own.contribution)))
        .limit(count);
  }
}
