package coppice.model;

import coppice.base.annotation.Internal;
import java.io.Serializable;
import java.util.List;

/**
 * What the training rows were like, for drift to be measured against. It holds no row.
 *
 * @param scores of the margins, or of the predicted class; empty if later changes have outdated
 *     them
 * @param heldOut whether the scores are those of rows that the trees were not fitted to
 */
@Internal
public record Baseline(List<Distribution> inputs, List<Distribution> scores, boolean heldOut)
    implements Serializable {
  public static final Baseline NONE = new Baseline(List.of(), List.of(), false);

  public Baseline {
    inputs = List.copyOf(inputs);
    scores = List.copyOf(scores);
  }

  public Baseline withScores(List<Distribution> others, boolean areHeldOut) {
    return new Baseline(inputs, others, areHeldOut);
  }

  boolean fits(Schema schema, int outputs) {
    List<Feature> features = schema.inputs();
    return inputs.stream()
            .allMatch(
                own ->
                    own.index() >= 0
                        && own.index() < features.size()
                        && areBelow(own, features.get(own.index()).categories().size()))
        && scores.stream()
            .allMatch(
                own ->
                    own.index() >= Distribution.CLASS
                        && own.index() < outputs
                        && areBelow(own, schema.classes().size()));
  }

  private static boolean areBelow(Distribution own, int count) {
    return own.categories().stream().allMatch(position -> position >= 0 && position < count);
  }
}
