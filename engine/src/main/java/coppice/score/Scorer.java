package coppice.score;

import coppice.base.MissingMarker;
import coppice.base.Names;
import coppice.base.Numbers;
import coppice.decode.RowDecoder;
import coppice.error.BadInputException;
import coppice.model.Feature;
import coppice.model.Link;
import coppice.model.Model;
import coppice.table.Row;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * Scores rows with one model. Immutable, safe for any number of threads, and with nothing to close.
 *
 * <p>An array holds every feature in the schema's order: NaN if missing, and for a TEXT feature the
 * position of its category. The forms that take arrays allocate nothing after a thread's first
 * call.
 *
 * <p>{@code score} gives the regression value or the probability of the positive class. A model
 * with several outputs has only {@code predict}, which writes {@link Model#outputs} values.
 */
public final class Scorer {
  private static final double[] NO_BASE_MARGIN = {};

  private final Model model;
  private final int width;
  private final int outputs;
  private final RowDecoder decoder;
  private final FlatForest forest;

  /** The slot of each feature, or -1 if no split tests it. */
  private final int[] slots;

  /** The decoded row with no entries. */
  private final double[] absent;

  /** A decoded row and its margins. It must not refer to the scorer, or it would never be freed. */
  private record Scratch(double[] decoded, double[] margins) {}

  @SuppressWarnings("ThreadLocalUsage") // Its size depends on the model.
  private final ThreadLocal<Scratch> scratch;

  /** Compiles the model, which costs about as much as reading it. */
  public Scorer(Model model) {
    this.model = model;
    width = model.schema().features().size();
    outputs = model.outputs();
    decoder =
        new RowDecoder(model.schema().features(), new MissingMarker(model.schema().missing()));
    forest = new FlatForest(model);
    slots = new int[width];
    Arrays.fill(slots, -1);
    absent = new double[forest.features.length];
    for (int slot = 0; slot < absent.length; slot++) {
      slots[forest.features[slot]] = slot;
      absent[slot] = decoder.absent(forest.features[slot]);
    }
    scratch =
        ThreadLocal.withInitial(() -> new Scratch(new double[absent.length], new double[outputs]));
  }

  /** The model that this scores with. */
  public Model model() {
    return model;
  }

  /** The prediction for a dense row. */
  public double score(double[] row) {
    return only(decode(row));
  }

  /** The prediction for a dense row. */
  public double score(float[] row) {
    return only(decode(row));
  }

  /** The prediction for a sparse row, in which every other feature is 0. */
  public double score(int[] features, double[] values) {
    return only(decode(features, values));
  }

  /** The prediction for raw values by name. A feature that the map lacks is missing. */
  public double score(Map<String, ?> row) {
    return only(decode(row));
  }

  /** Writes the predictions for a dense row into {@code out}, and returns it. */
  public double[] predict(double[] row, double[] out) {
    return link(margins(row, out));
  }

  /** Writes the predictions for a dense row into {@code out}, and returns it. */
  public double[] predict(float[] row, double[] out) {
    return link(sum(decode(row), NO_BASE_MARGIN, out));
  }

  /** Writes the predictions for a sparse row into {@code out}, and returns it. */
  public double[] predict(int[] features, double[] values, double[] out) {
    return link(sum(decode(features, values), NO_BASE_MARGIN, out));
  }

  /** Writes the predictions for a table's row into {@code out}, and returns it. */
  public double[] predict(Row row, double[] out) {
    return link(margins(row, out));
  }

  /** The predictions for raw values by name. */
  public double[] predict(Map<String, ?> row) {
    return link(sum(decode(row), NO_BASE_MARGIN, new double[outputs]));
  }

  /** Writes the margins, before the link, for a dense row into {@code out}, and returns it. */
  public double[] margins(double[] row, double[] out) {
    return sum(decode(row), NO_BASE_MARGIN, out);
  }

  /**
   * Writes the margins for a table's row, its base margin included, into {@code out}, and returns
   * it.
   */
  public double[] margins(Row row, double[] out) {
    checkWidth(row.width());
    int given = row.baseMargin().length;
    if (given > 1 && given != outputs) {
      throw new BadInputException(
          "the row has "
              + given
              + " base margins but the model has "
              + Numbers.count(outputs, "output"));
    }
    Scratch space = empty();
    for (int entry = 0; entry < row.size(); entry++) {
      int slot = slots[row.feature(entry)];
      if (slot >= 0) {
        space.decoded[slot] = decoder.entry(row, entry);
      }
    }
    return sum(space, row.baseMargin(), out);
  }

  /** The class that a classifier's predictions point to: the first of the most likely. */
  public String classOf(double[] predictions) {
    List<String> classes = model.schema().classes();
    if (classes.isEmpty()) {
      throw new BadInputException("a " + model.objective() + " model has no classes");
    }
    if (outputs == 1) {
      return classes.get(predictions[0] > (model.link() == Link.IDENTITY ? 0 : 0.5) ? 1 : 0);
    }
    int best = 0;
    for (int k = 1; k < outputs; k++) {
      best = predictions[k] > predictions[best] ? k : best;
    }
    return classes.get(best);
  }

  private Scratch decode(double[] row) {
    checkWidth(row.length);
    Scratch space = scratch.get();
    for (int slot = 0; slot < absent.length; slot++) {
      space.decoded[slot] = decoder.number(forest.features[slot], row[forest.features[slot]]);
    }
    return space;
  }

  private Scratch decode(float[] row) {
    checkWidth(row.length);
    Scratch space = scratch.get();
    for (int slot = 0; slot < absent.length; slot++) {
      space.decoded[slot] = decoder.number(forest.features[slot], row[forest.features[slot]]);
    }
    return space;
  }

  private Scratch decode(int[] features, double[] values) {
    if (features.length != values.length) {
      throw new BadInputException(
          "a sparse row has " + features.length + " features but " + values.length + " values");
    }
    Scratch space = empty();
    for (int entry = 0; entry < features.length; entry++) {
      int feature = features[entry];
      if (feature < 0 || feature >= width) {
        throw new BadInputException(
            "feature index "
                + feature
                + " is outside the model's "
                + Numbers.count(width, "feature"));
      }
      if (slots[feature] >= 0) {
        space.decoded[slots[feature]] = decoder.number(feature, values[entry]);
      }
    }
    return space;
  }

  private Scratch decode(Map<String, ?> row) {
    Scratch space = scratch.get();
    List<Feature> features = model.schema().features();
    for (int slot = 0; slot < absent.length; slot++) {
      int feature = forest.features[slot];
      space.decoded[slot] = decoder.object(feature, row.get(features.get(feature).name()));
    }
    return space;
  }

  private Scratch empty() {
    Scratch space = scratch.get();
    System.arraycopy(absent, 0, space.decoded, 0, absent.length);
    return space;
  }

  private void checkWidth(int given) {
    if (given != width) {
      throw new BadInputException(
          "the row has "
              + Numbers.count(given, "value")
              + " but the model has "
              + Numbers.count(width, "feature")
              + ": "
              + Names.list(model.schema().featureNames()));
    }
  }

  private double only(Scratch space) {
    if (outputs != 1) {
      throw new BadInputException("the model has " + outputs + " outputs; call predict, not score");
    }
    return model.link().apply(sum(space, NO_BASE_MARGIN, space.margins)[0]);
  }

  private double[] sum(Scratch space, double[] baseMargin, double[] out) {
    if (out.length < outputs) {
      throw new BadInputException(
          "the array for the result holds "
              + out.length
              + " of the model's "
              + Numbers.count(outputs, "output"));
    }
    forest.margins(space.decoded, baseMargin, out);
    return out;
  }

  private double[] link(double[] margins) {
    model.link().apply(margins, outputs);
    return margins;
  }
}
