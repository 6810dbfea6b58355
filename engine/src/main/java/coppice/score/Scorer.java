package coppice.score;

import static java.util.Objects.requireNonNull;

import coppice.base.annotation.Internal;
import coppice.error.BadInputException;
import coppice.model.Coverage;
import coppice.model.Dialect;
import coppice.model.Feature;
import coppice.model.Model;
import coppice.model.Offset;
import coppice.model.Tree;
import coppice.read.decode.UsedFeatures;
import coppice.read.value.Numbers;
import coppice.serve.explain.TreeShap;
import coppice.table.Row;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.Supplier;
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
 * <p>A method with a parameter {@code out} writes there and returns it. Of those, none allocates
 * anything after a thread's first call, unless the model reads the words of a text. Such a model
 * refuses arrays, which hold no text.
 */
public final class Scorer {
  private static final double[] NO_BASE_MARGIN = {};
  private static final int MOST_INTERACTIONS = 1 << 24;

  private final Model model;
  private final int outputs;
  private final UsedFeatures used;
  private final RowForms forms;
  private final Forest forest;
  private final int credited;
  private final @Nullable Offset offset;
  private final boolean strict;
  private final Decision decision;
  private final @Nullable Spread spread;

  /** Null unless the model has groups. */
  private final @Nullable GroupScorers groups;

  /**
   * A group's scorer keeps no nodes in {@link #model}, since thousands would fill the heap. This
   * has them.
   */
  private final Supplier<Model> whole;

  /** Made at first use. Threads that race make equal ones, whose fields are final. */
  private @Nullable TreeShap shap;

  /** One thread's arrays. It must not refer to the scorer, or that would never be freed. */
  private static final class Space {
    /** The group whose scorer this is of, or -1. */
    final int group;

    final double[] decoded;
    final double[] margins;
    double[] baseMargin = NO_BASE_MARGIN;
    Forest.Block block;
    TreeShap.@Nullable Space shap;
    double[] contributions = {};
    Spread.@Nullable Space spread;

    Space(int group, int slots, int outputs, Forest.Block block) {
      this.group = group;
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
    this(model, strict, -1, () -> model, List.of());
  }

  /**
   * For a group, arrays number the categories of {@code shared}, the inputs of the model that it is
   * part of.
   */
  private Scorer(
      Model model, boolean strict, int group, Supplier<Model> whole, List<Feature> shared) {
    this.model = group < 0 ? model : model.withTrees(List.of());
    this.whole = whole;
    this.strict = strict;
    outputs = model.outputs();
    used = new UsedFeatures(model);
    forms = new RowForms(model, used, shared);
    forest = new Forest(model, used);
    decision = new Decision(this.model);
    Coverage coverage = model.coverage();
    spread = coverage != null && coverage.hasIntervals() ? new Spread(coverage, used) : null;
    credited = model.schema().credited().size();
    offset = model.schema().offset().orElse(null);
    spaces =
        ThreadLocal.withInitial(() -> new Space(group, used.count(), outputs, forest.newBlock(1)));
    groups =
        model.members() == null
            ? null
            : new GroupScorers(model, model.members(), used, makerOfGroups(model));
  }

  private static IntFunction<Scorer> makerOfGroups(Model model) {
    List<String> names = model.groups();
    return group -> {
      Supplier<Model> member = () -> model.ofGroup(names.get(group));
      return new Scorer(member.get(), false, group, member, model.schema().inputs());
    };
  }

  /** The model that this scores with. */
  public Model model() {
    return model;
  }

  /** A scorer that uses only the trees of the first {@code rounds} rounds; with 0, all of them. */
  public Scorer withTreeLimit(int rounds) {
    return rounds == 0 || (rounds >= model.rounds() && groups == null)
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

  /**
   * The features that move a row's prediction most, up or down, the strongest first: up to {@code
   * count} of them, by their {@link #contributions(double[], double[]) contributions}. They are
   * those to the predicted class if there are over two, and with several labels to each in turn.
   */
  public List<Reason> reasons(double[] row, int count) {
    return reasons(decode(row), count);
  }

  /** As {@link #reasons(double[], int)}, for a table's row. */
  public List<Reason> reasons(Row row, int count) {
    return reasons(decode(row), count);
  }

  /** As {@link #reasons(double[], int)}, for raw values. */
  public List<Reason> reasons(Map<String, ?> row, int count) {
    return reasons(decode(row), count);
  }

  /**
   * SHAP interaction values. Each output in turn has a symmetric square, whose rows sum to its
   * {@link #contributions(double[], double[]) contributions}. Two features have half their
   * interaction on either side of the diagonal.
   */
  public double[] interactions(double[] row, double[] out) {
    return interactions(decode(row), out);
  }

  /** As {@link #interactions(double[], double[])}, for a table's row. */
  public double[] interactions(Row row, double[] out) {
    return interactions(decode(row), out);
  }

  /** As {@link #interactions(double[], double[])}, for raw values. */
  public double[] interactions(Map<String, ?> row) {
    double[] out = new double[interactionCount()];
    return interactions(decode(row), out);
  }

  /**
   * For a regressor that was trained with coverage, the lower and then the upper bound of each
   * label.
   */
  public double[] interval(double[] row, double[] out) {
    return interval(decode(row), out);
  }

  /** As {@link #interval(double[], double[])}, for a table's row. */
  public double[] interval(Row row, double[] out) {
    return interval(decode(row), out);
  }

  /** As {@link #interval(double[], double[])}, for raw values. */
  public double[] interval(Map<String, ?> row) {
    double[] out = new double[2 * model.schema().labelColumns().size()];
    return interval(decode(row), out);
  }

  /**
   * By label, the spread that its interval is a multiple of. The array is this thread's until its
   * next call.
   */
  @Internal
  public double[] spreads(Row row) {
    return spread(decode(row)).spreads();
  }

  /** Writes what the trees see of some features that the model uses. */
  @Internal
  public void decode(Row row, List<Integer> features, double[] out) {
    Space space = decode(row);
    for (int i = 0; i < features.size(); i++) {
      out[i] = space.decoded[used.slot(features.get(i))];
    }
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

  /** The length of a row's interactions. */
  public int interactionCount() {
    long count = (long) contributionCount() * (credited + 1);
    if (count > MOST_INTERACTIONS) {
      throw new BadInputException(
          "a row of this model has "
              + Numbers.count(count, "interaction")
              + ", and the limit is "
              + Numbers.count(MOST_INTERACTIONS, "interaction"));
    } else if (model.hasLinearLeaves()) {
      throw new BadInputException(
          "the model has linear trees, whose interactions Coppice does not compute");
    }
    return (int) count;
  }

  /**
   * For a classifier that was trained with coverage, the classes that its predictions leave open,
   * the likeliest first. There may be none.
   */
  public List<String> classSet(double[] predictions) {
    return Arrays.stream(classSetIndices(predictions))
        .mapToObj(model.schema().classes()::get)
        .toList();
  }

  /** The positions of {@link #classSet} among the classes. */
  @Internal
  public int[] classSetIndices(double[] predictions) {
    return decision.set(predictions);
  }

  /**
   * For a classifier of several labels, those that its predictions give the row, after the schema's
   * thresholds.
   */
  public List<String> labelsOf(double[] predictions) {
    return decision.labels(predictions);
  }

  /** Whether one prediction of such a classifier gives the row its label. */
  @Internal
  public boolean isPositive(double prediction) {
    return decision.isPositive(prediction);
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
    return decision.probabilities(predictions);
  }

  /** The position of {@link #classOf} among the classes. */
  public int classIndex(double[] predictions) {
    return decision.classIndex(predictions);
  }

  /** The space that comes back is that of the row's group, if that has a model. */
  private Space decode(double[] row) {
    Space space = space();
    forms.decode(row, space.decoded);
    Scorer member = memberFor(space);
    return member == null ? space : member.decode(row);
  }

  private Space decode(float[] row) {
    Space space = space();
    forms.decode(row, space.decoded);
    Scorer member = memberFor(space);
    return member == null ? space : member.decode(row);
  }

  private Space decode(int[] features, double[] values) {
    Space space = space();
    forms.decode(features, values, space.decoded);
    Scorer member = memberFor(space);
    return member == null ? space : member.decode(features, values);
  }

  private Space decode(Map<String, ?> row) {
    Space space = space();
    forms.decode(row, strict, space.decoded);
    if (offset != null && row.get(offset.column()) != null) {
      space.baseMargin = forms.margins(offset, row.get(offset.column()));
    }
    Scorer member = memberFor(space);
    return member == null ? space : member.decode(row);
  }

  private Space decode(Row row) {
    Space space = space();
    forms.decode(row, space.decoded);
    space.baseMargin = row.baseMargin();
    Scorer member = memberFor(space);
    return member == null ? space : member.decode(row);
  }

  private @Nullable Scorer memberFor(Space space) {
    return groups == null ? null : groups.of(space.decoded);
  }

  private Scorer ownerOf(Space space) {
    return groups == null || space.group < 0 ? this : groups.of(space.group);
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
    Forest own = ownerOf(space).forest;
    own.start(space.decoded, space.baseMargin, space.block, 0, out, 0);
    own.finish(space.block, 1, out, 0);
    return out;
  }

  /** The rows are all double[] or all float[]. */
  private double[] batch(Object[] rows, double[] out) {
    checkRoom(out.length, (long) rows.length * outputs);
    if (groups != null) {
      return oneByOne(rows, out);
    }
    Space space = space();
    checkOffset(space);
    if (space.block.words.length < forest.blockRows()) {
      space.block = forest.newBlock(forest.blockRows());
    }
    for (int first = 0; first < rows.length; first += space.block.words.length) {
      int count = Math.min(space.block.words.length, rows.length - first);
      for (int r = 0; r < count; r++) {
        forest.start(
            decodeInBatch(rows, first + r, space).decoded,
            NO_BASE_MARGIN,
            space.block,
            r,
            out,
            (first + r) * outputs);
      }
      forest.finish(space.block, count, out, first * outputs);
    }
    return out;
  }

  private double[] oneByOne(Object[] rows, double[] out) {
    for (int r = 0; r < rows.length; r++) {
      Space space = decodeInBatch(rows, r, space());
      System.arraycopy(margins(space, space.margins), 0, out, r * outputs, outputs);
    }
    return out;
  }

  private Space decodeInBatch(Object[] rows, int index, Space space) {
    try {
      if (rows[index] instanceof float[] floats) {
        forms.decode(floats, space.decoded);
      } else {
        forms.decode((double[]) rows[index], space.decoded);
      }
      Scorer member = memberFor(space);
      return member == null ? space : member.decodeInBatch(rows, index, member.space());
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
    model.checkSingle("give leaves");
    checkRoom(out.length, model.trees().size());
    forest.leaves(space.decoded, space.block.words[0], out);
    return out;
  }

  private double[] contributions(Space space, double[] out) {
    checkRoom(out.length, contributionCount());
    return contributions(space, 0, outputs, null, out);
  }

  /** Of a range of the outputs. Interactions are added to {@code pairs}, if that is given. */
  private double[] contributions(
      Space space, int first, int end, double @Nullable [] pairs, double[] out) {
    checkOffset(space);
    TreeShap explainer = ownerOf(space).explainer();
    if (space.shap == null) {
      space.shap = explainer.newSpace();
    }
    explainer.contributions(space.decoded, first, end, space.shap, pairs, out);
    for (int k = 0; k < outputs && space.baseMargin.length > 0; k++) {
      out[(k + 1) * (contributionCount() / outputs) - 1] +=
          space.baseMargin[k % space.baseMargin.length]
              - (model.baseScores().isEmpty() ? 0 : model.baseScores().get(k));
    }
    return out;
  }

  private TreeShap explainer() {
    TreeShap explainer = shap;
    if (explainer == null) {
      explainer = new TreeShap(whole.get(), used);
      shap = explainer;
    }
    return explainer;
  }

  private List<Reason> reasons(Space space, int count) {
    if (count < 1) {
      throw new BadInputException("the number of reasons is " + count + " but must be at least 1");
    }
    int[] explained =
        outputs > 1 && !model.schema().classes().isEmpty()
            ? new int[] {classIndex(link(margins(space, space.margins), 1))}
            : model.centralOutputs();
    double[] values =
        contributions(
            space,
            explained[0],
            explained[explained.length - 1] + 1,
            null,
            new double[contributionCount()]);
    return Arrays.stream(explained)
        .boxed()
        .flatMap(k -> Reason.top(model.schema().credited(), values, k, count))
        .toList();
  }

  private double[] interactions(Space space, double[] out) {
    int width = credited + 1;
    if (space.contributions.length == 0) {
      space.contributions = new double[interactionCount() / width];
    }
    checkRoom(out.length, (long) space.contributions.length * width);
    Arrays.fill(out, 0, space.contributions.length * width, 0);
    double[] totals = contributions(space, 0, outputs, out, space.contributions);
    for (int line = 0; line < totals.length; line++) {
      double own = totals[line];
      for (int at = line * width; at < (line + 1) * width; at++) {
        own -= out[at];
      }
      out[line * width + line % width] = own;
    }
    return out;
  }

  private Spread.Space spread(Space space) {
    Spread spread = ownerOf(space).spread;
    if (spread == null) {
      throw new BadInputException(
          "the model has no intervals; train a regressor with coverage, and score with all its rounds");
    } else if (space.spread == null) {
      space.spread = spread.newSpace();
    }
    spread.predict(space.decoded, link(margins(space, space.margins), 1), space.spread);
    return space.spread;
  }

  private double[] interval(Space space, double[] out) {
    Spread.Space filled = spread(space);
    checkRoom(out.length, 2L * filled.spreads().length);
    requireNonNull(ownerOf(space).spread).write(filled, space.margins, out);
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
