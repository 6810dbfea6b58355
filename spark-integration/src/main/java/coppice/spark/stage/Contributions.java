package coppice.spark.stage;

import coppice.model.Feature;
import coppice.model.Model;
import coppice.read.decode.UsedFeatures;
import coppice.score.Scorer;
import coppice.table.Row;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.ml.attribute.Attribute;
import org.apache.spark.ml.attribute.AttributeGroup;
import org.apache.spark.ml.attribute.NumericAttribute;
import org.apache.spark.ml.linalg.DenseVector;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.types.Metadata;

/** A model's contributions as vectors: for each output, one for each feature and then the bias. */
final class Contributions {
  /** Past this many features, names would swell every plan, and dense vectors every row. */
  private static final int WIDE = 4096;

  private final Scorer scorer;

  /** The places that can be other than 0, ascending. */
  private final int[] places;

  /** Each thread's dense array, from which sparse vectors are gathered. */
  @SuppressWarnings("ThreadLocalUsage") // Its size depends on the model.
  private final ThreadLocal<double[]> scratch;

  Contributions(Scorer scorer) {
    this.scorer = scorer;
    Model model = scorer.model();
    UsedFeatures used = new UsedFeatures(model);
    int stride = model.schema().credited().size() + 1;
    places =
        IntStream.range(0, model.outputs())
            .flatMap(
                k ->
                    IntStream.rangeClosed(0, used.count())
                        .map(
                            slot ->
                                k * stride
                                    + (slot < used.count()
                                        ? Math.min(used.feature(slot), stride - 1)
                                        : stride - 1)))
            .distinct()
            .toArray();
    int count = scorer.contributionCount();
    scratch = ThreadLocal.withInitial(() -> new double[count]);
  }

  Vector of(Row row) {
    if (row.width() <= WIDE || 2 * row.size() > row.width()) {
      return new DenseVector(scorer.contributions(row, new double[scorer.contributionCount()]));
    }
    double[] all = scorer.contributions(row, scratch.get());
    int[] indices = Arrays.stream(places).filter(place -> all[place] != 0).toArray();
    return new SparseVector(
        all.length, indices, Arrays.stream(indices).mapToDouble(place -> all[place]).toArray());
  }

  /**
   * Each slot has its feature's name, or "bias". Of several outputs, the class, the label or the
   * output's number and a colon stand in front.
   */
  static Metadata metadata(Model model, List<String> classes) {
    List<String> features = model.schema().credited().stream().map(Feature::name).toList();
    int stride = features.size() + 1;
    if (features.size() > WIDE) {
      return new AttributeGroup("contributions", model.outputs() * stride).toMetadata();
    }
    String bias = features.contains("bias") ? "(bias)" : "bias";
    Attribute[] slots = new Attribute[model.outputs() * stride];
    for (int slot = 0; slot < slots.length; slot++) {
      int k = slot / stride;
      String output =
          model.outputs() == 1
              ? ""
              : (!model.schema().labels().isEmpty()
                      ? model.schema().labels().get(k)
                      : classes.isEmpty() ? "" + k : classes.get(k))
                  + ":";
      String name = output + (slot % stride < features.size() ? features.get(slot % stride) : bias);
      slots[slot] =
          name.isEmpty()
              ? NumericAttribute.defaultAttr()
              : NumericAttribute.defaultAttr().withName(name);
    }
    return new AttributeGroup("contributions", slots).toMetadata();
  }
}
