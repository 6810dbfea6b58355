package coppice.score;

import coppice.annotation.Internal;
import coppice.decode.UsedFeatures;
import coppice.error.BadInputException;
import coppice.explain.TreeShap;
import coppice.model.Dialect;
import coppice.model.Link;
import coppice.model.Model;
import coppice.model.Offset;
import coppice.model.Tree;
import coppice.table.Row;
import coppice.value.Numbers;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Scores rows with one model. Immutable, safe for any number of threads, and with nothing to close.
 *
 * <p>A row has one of these forms:
 *
 * <ul>
 *   <li>A dense array of every input in the schema's order: NaN if missing, and for a TEXT feature
 *       the position of its category.
 *   <li>Sparse arrays of features and their values. Every other feature is 0, or missing if the
 *       schema's {@link Dialect} says so.
 *   <li>A map of raw values by name. A feature that it lacks is missing, unless the map has a key
 *       that is nearly its name, or the scorer is {@link #strict}. Those are refused.
 *   <li>A table's {@link Row}.
 * </ul>
 *
 * <p>A model that was trained with an {@link Offset} refuses a row without one. A map has it under
 * its column's name, and a Row as its base margin. Arrays have no place for it; see {@link
 * #withoutOffset}.
 *
 * <p>A method with a parameter {@code out} writes there and returns it. Only the map's forms
 * allocate anything after a thread's first call, unless the model reads the words of a text. Such a
 * model refuses arrays, which hold no text.
 */
public final class Scorer {
  private static final double[] NO_BASE_MARGIN = {};

  private final Model model;
  private final int outputs;
  private final UsedFeatures used;
  private final RowForms forms;
  private final Forest forest;
  private final int credited;
  private final @Nullable Offset offset;
  private final boolean strict;

  /** Made at first use. Threads that race make equal ones, whose fields are final. */
  private @Nullable TreeShap shap;

  /** One thread's arrays. It must not refer to the scorer, or that would never be freed. */
  private static final class Space {
    final double[] decoded;
    final double[] margins;
    double[] baseMargin = NO_BASE_MARGIN;
    Forest.Block block;
    TreeShap.@Nullable Space shap;

    Space(int slots, int outputs, Forest.Block block) {
      this.decoded = new double[slots];
      this.margins = new double[outputs];
      this.block = block;
    }
  }

  @SuppressWarnings("ThreadLocalUsage") // Its size depends on the model.
  private final ThreadLocal<Space> spaces;

  /** Compiles the model, which costs less than reading it. */
  @Internal
  public Scorer(Model model) {
    this(model, false);
  }

  private Scorer(Model model, boolean strict) {
    this.model = model;
    this.strict = strict;
    outputs = model.outputs();
    used = new UsedFeatures(model);
    forms = new RowForms(model, used);
    forest = new Forest(model, used);
    credited = model.schema().credited().size();
    offset = model.schema().offset().orElse(null);
    spaces = ThreadLocal.withInitial(() -> new Space(used.count(), outputs, forest.newBlock(1)));
  }

  /** The model that this scores with. */
  public Model model() {
    return model;
  }

  /** A scorer that uses only the trees of the first {@code rounds} rounds; with 0, all of them. */
  public Scorer withTreeLimit(int rounds) {
    return rounds == 0 || rounds >= model.rounds()
        ? this
        : new Scorer(model.firstRounds(rounds), strict);
  }

  /**
   * A scorer for which a row without an offset has a base margin of 0, which is an exposure of 1.
   */
  public Scorer withoutOffset() {
    return offset == null
        ? this
        : new Scorer(model.withSchema(model.schema().withoutOffset()), strict);
  }

  /** A scorer that refuses a map without a key for every input. A null value is still missing. */
  public Scorer strict() {
    return strict ? this : new Scorer(model, true);
  }

  /** The regression value, or the probability of the positive class, of a model with one output. */
  public double score(double[] row) {
    return only(decode(row));
  }

  /** As {@link #score(double[])}, for floats. */
  public double score(float[] row) {
    return only(decode(row));
  }

  /** As {@link #score(double[])}, for a sparse row. */
  public double score(int[] features, double[] values) {
    return only(decode(features, values));
  }

  /** As {@link #score(double[])}, for raw values. */
  public double score(Map<String, ?> row) {
    return only(decode(row));
  }

  /** The {@link Model#outputs} predictions: a value, or a probability for each class of several. */
  public double[] predict(double[] row, double[] out) {
    return link(margins(decode(row), out), 1);
  }

  /** As {@link #predict(double[], double[])}, for floats. */
  public double[] predict(float[] row, double[] out) {
    return link(margins(decode(row), out), 1);
  }

  /** As {@link #predict(double[], double[])}, for a sparse row. */
  public double[] predict(int[] features, double[] values, double[] out) {
    return link(margins(decode(features, values), out), 1);
  }

  /** As {@link #predict(double[], double[])}, for a table's row. */
  public double[] predict(Row row, double[] out) {
    return link(margins(decode(row), out), 1);
  }

  /** As {@link #predict(double[], double[])}, for raw values. */
  public double[] predict(Map<String, ?> row) {
    double[] out = new double[outputs];
    return link(margins(decode(row), out), 1);
  }

  /** The {@link Model#outputs} margins, to which the link is not yet applied. */
  public double[] margins(double[] row, double[] out) {
    return margins(decode(row), out);
  }

  /** As {@link #margins(double[], double[])}, for floats. */
  public double[] margins(float[] row, double[] out) {
    return margins(decode(row), out);
  }

  /** As {@link #margins(double[], double[])}, for a sparse row. */
  public double[] margins(int[] features, double[] values, double[] out) {
    return margins(decode(features, values), out);
  }

  /** As {@link #margins(double[], double[])}, for a table's row. */
  public double[] margins(Row row, double[] out) {
    return margins(decode(row), out);
  }

  /** As {@link #margins(double[], double[])}, for raw values. */
  public double[] margins(Map<String, ?> row) {
    double[] out = new double[outputs];
    return margins(decode(row), out);
  }

  /** For each tree, the index in {@link Tree#nodes} of the leaf that the row reaches. */
  public int[] leaves(double[] row, int[] out) {
    return leaves(decode(row), out);
  }

  /** As {@link #leaves(double[], int[])}, for floats. */
  public int[] leaves(float[] row, int[] out) {
    return leaves(decode(row), out);
  }

  /** As {@link #leaves(double[], int[])}, for a sparse row. */
  public int[] leaves(int[] features, double[] values, int[] out) {
    return leaves(decode(features, values), out);
  }

  /** As {@link #leaves(double[], int[])}, for a table's row. */
  public int[] leaves(Row row, int[] out) {
    return leaves(decode(row), out);
  }

  /** As {@link #leaves(double[], int[])}, for raw values. */
  public int[] leaves(Map<String, ?> row) {
    int[] out = new int[model.trees().size()];
    return leaves(decode(row), out);
  }

  /**
   * Exact TreeSHAP values. For each output in turn there is one for each {@link
   * coppice.model.Schema#credited} feature and then the bias, and together they are its margin. In
   * a linear model a feature gets its terms.
   */
  public double[] contributions(double[] row, double[] out) {
    return contributions(decode(row), out);
  }

  /** As {@link #contributions(double[], double[])}, for floats. */
  public double[] contributions(float[] row, double[] out) {
    return contributions(decode(row), out);
  }

  /** As {@link #contributions(double[], double[])}, for a sparse row. */
  public double[] contributions(int[] features, double[] values, double[] out) {
    return contributions(decode(features, values), out);
  }

  /** As {@link #contributions(double[], double[])}, for a table's row. */
  public double[] contributions(Row row, double[] out) {
    return contributions(decode(row), out);
  }

  /** As {@link #contributions(double[], double[])}, for raw values. */
  public double[] contributions(Map<String, ?> row) {
    double[] out = new double[contributionCount()];
    return contributions(decode(row), out);
  }

  /** The predictions of a batch of dense rows, one row's after another's. */
  public double[] predict(double[][] rows, double[] out) {
    return link(margins(rows, out), rows.length);
  }

  /** The margins of a batch of dense rows, one row's after another's. */
  public double[] margins(double[][] rows, double[] out) {
    return batch(rows, out);
  }

  /** The predictions of a batch of dense rows, one row's after another's. */
  public double[] predict(float[][] rows, double[] out) {
    return link(margins(rows, out), rows.length);
  }

  /** The margins of a batch of dense rows, one row's after another's. */
  public double[] margins(float[][] rows, double[] out) {
    return batch(rows, out);
  }

  /** The length of a row's contributions. */
  public int contributionCount() {
    return Math.multiplyExact(outputs, credited + 1);
  }

  /**
   * The class that a classifier's predictions point to: the first of the most likely, after the
   * schema's thresholds.
   */
  public String classOf(double[] predictions) {
    return model.schema().classes().get(classIndex(predictions));
  }

  /** A probability for each class, also if a classifier of two has only one prediction. */
  @Internal
  public double[] probabilities(double[] predictions) {
    if (outputs > 1) {
      return predictions;
    }
    double positive =
        model.link() == Link.IDENTITY ? Link.LOGISTIC.apply(predictions[0]) : predictions[0];
    return new double[] {1 - positive, positive};
  }

  /** The position of {@link #classOf} among the classes. */
  public int classIndex(double[] predictions) {
    List<Double> thresholds = model.schema().thresholds();
    if (model.schema().classes().isEmpty()) {
      throw new BadInputException("a " + model.objective() + " model has no classes");
    }
    if (outputs == 1) {
      boolean raw = model.link() == Link.IDENTITY;
      if (thresholds.isEmpty()) {
        return predictions[0] > (raw ? 0 : 0.5) ? 1 : 0;
      }
      double positive = raw ? Link.LOGISTIC.apply(predictions[0]) : predictions[0];
      return positive * thresholds.get(0) > (1 - positive) * thresholds.get(1) ? 1 : 0;
    }
    int best = 0;
    for (int k = 1; k < outputs; k++) {
      boolean better =
          thresholds.isEmpty()
              ? predictions[k] > predictions[best]
              : predictions[k] * thresholds.get(best) > predictions[best] * thresholds.get(k);
      best = better ? k : best;
    }
    return best;
  }

  private Space decode(double[] row) {
    Space space = space();
    forms.decode(row, space.decoded);
    return space;
  }

  private Space decode(float[] row) {
    Space space = space();
    forms.decode(row, space.decoded);
    return space;
  }

  private Space decode(int[] features, double[] values) {
    Space space = space();
    forms.decode(features, values, space.decoded);
    return space;
  }

  private Space decode(Map<String, ?> row) {
    Space space = space();
    forms.decode(row, strict, space.decoded);
    if (offset != null && row.get(offset.column()) != null) {
      space.baseMargin = forms.margins(offset, row.get(offset.column()));
    }
    return space;
  }

  private Space decode(Row row) {
    Space space = space();
    forms.decode(row, space.decoded);
    space.baseMargin = row.baseMargin();
    return space;
  }

  private Space space() {
    Space space = spaces.get();
    space.baseMargin = NO_BASE_MARGIN;
    return space;
  }

  private double only(Space space) {
    if (outputs != 1) {
      throw new BadInputException("the model has " + outputs + " outputs; call predict, not score");
    }
    return model.link().apply(margins(space, space.margins)[0]);
  }

  private double[] margins(Space space, double[] out) {
    checkRoom(out.length, outputs);
    checkOffset(space);
    forest.start(space.decoded, space.baseMargin, space.block, 0, out, 0);
    forest.finish(space.block, 1, out, 0);
    return out;
  }

  /** The rows are all double[] or all float[]. */
  private double[] batch(Object[] rows, double[] out) {
    checkRoom(out.length, (long) rows.length * outputs);
    Space space = space();
    checkOffset(space);
    if (space.block.words.length < forest.blockRows()) {
      space.block = forest.newBlock(forest.blockRows());
    }
    for (int first = 0; first < rows.length; first += space.block.words.length) {
      int count = Math.min(space.block.words.length, rows.length - first);
      for (int r = 0; r < count; r++) {
        decodeInBatch(rows, first + r, space.decoded);
        forest.start(space.decoded, NO_BASE_MARGIN, space.block, r, out, (first + r) * outputs);
      }
      forest.finish(space.block, count, out, first * outputs);
    }
    return out;
  }

  private void decodeInBatch(Object[] rows, int index, double[] decoded) {
    try {
      if (rows[index] instanceof float[] floats) {
        forms.decode(floats, decoded);
      } else {
        forms.decode((double[]) rows[index], decoded);
      }
    } catch (BadInputException e) {
      throw new BadInputException("row " + index + " of the batch: " + e.getMessage(), e);
    }
  }

  private double[] link(double[] margins, int rows) {
    for (int r = 0; r < rows; r++) {
      model.link().apply(margins, r * outputs, outputs);
    }
    return margins;
  }

  private int[] leaves(Space space, int[] out) {
    checkRoom(out.length, model.trees().size());
    forest.leaves(space.decoded, space.block.words[0], out);
    return out;
  }

  private double[] contributions(Space space, double[] out) {
    checkRoom(out.length, contributionCount());
    checkOffset(space);
    TreeShap explainer = shap;
    if (explainer == null) {
      explainer = new TreeShap(model, used);
      shap = explainer;
    }
    if (space.shap == null) {
      space.shap = explainer.newSpace();
    }
    explainer.contributions(space.decoded, space.shap, out);
    for (int k = 0; k < outputs && space.baseMargin.length > 0; k++) {
      out[(k + 1) * (contributionCount() / outputs) - 1] +=
          space.baseMargin[k % space.baseMargin.length]
              - (model.baseScores().isEmpty() ? 0 : model.baseScores().get(k));
    }
    return out;
  }

  private void checkOffset(Space space) {
    int given = space.baseMargin.length;
    if (given == 0 && offset != null) {
      throw new BadInputException(
          "the row lacks "
              + offset
              + ", which the model was trained with; give it in a Map or a Row, or score with withoutOffset()");
    } else if (given > 1 && given != outputs) {
      throw new BadInputException(
          "the row has "
              + given
              + " base margins but the model has "
              + Numbers.count(outputs, "output"));
    }
  }

  private static void checkRoom(int length, long needed) {
    if (length < needed) {
      throw new BadInputException(
          "the array for the result holds "
              + length
              + " of the "
              + Numbers.count(needed, "value")
              + " needed");
    }
  }
}
