package coppice.model;

import coppice.base.annotation.Internal;
import coppice.error.BadInputException;
import coppice.read.value.Numbers;
import coppice.read.value.Times;
import java.io.Serializable;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A coarse summary of one input or score: the shares of some rows in a few bins.
 *
 * @param index the position of the input or the output; -1 for the predicted class
 * @param rows the number of rows
 * @param cuts of numbers, ascending; bin i has the values that i of them are at most
 * @param categories of categories, the positions of those with a bin of their own; a last bin has
 *     the other known ones
 * @param shares by bin, and then those of the missing values and of the categories that the model
 *     does not know
 */
@Internal
public record Distribution(
    int index, long rows, List<Double> cuts, List<Integer> categories, List<Double> shares)
    implements Serializable {
  /** The index of the predicted class. */
  public static final int CLASS = -1;

  public Distribution {
    cuts = List.copyOf(cuts);
    categories = List.copyOf(categories);
    shares = List.copyOf(shares);
    if (shares.size() != cuts.size() + categories.size() + 3
        || !(cuts.isEmpty() || categories.isEmpty())) {
      throw new BadInputException("the shares of a summary do not fit its bins");
    }
  }

  public int missingBin() {
    return shares.size() - 2;
  }

  /** The bin of a number, or of a category's position. */
  public int binOf(double value) {
    if (Double.isNaN(value)) {
      return missingBin();
    }
    int bin = 0;
    while (bin < cuts.size()
        ? cuts.get(bin) <= value
        : bin < categories.size() && categories.get(bin) != (int) value) {
      bin++;
    }
    return bin;
  }

  /** The bins of an input, in words. */
  public List<String> binNames(Feature feature) {
    return binNames(
        feature.isCategorical() ? feature.categories() : null,
        feature.type() == FeatureType.TIME ? Times::text : Numbers::text);
  }

  /** The same, for these categories, or else for numbers that are written so. */
  public List<String> binNames(@Nullable List<String> names, DoubleFunction<String> number) {
    Stream<String> own =
        names != null
            ? Stream.concat(
                categories.stream().map(names::get),
                Stream.of(categories.isEmpty() ? "(known)" : "(others)"))
            : IntStream.rangeClosed(0, cuts.size())
                .mapToObj(
                    bin ->
                        cuts.isEmpty()
                            ? "(any)"
                            : bin == 0
                                ? "< " + number.apply(cuts.get(0))
                                : "from " + number.apply(cuts.get(bin - 1)));
    return Stream.concat(own, Stream.of("(missing)", "(unseen)")).toList();
  }
}
