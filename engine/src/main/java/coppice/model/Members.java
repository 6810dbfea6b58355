package coppice.model;

import coppice.base.annotation.Internal;
import coppice.base.message.Names;
import coppice.error.BadInputException;
import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * The models that model_per fitted, one for each group of rows. There may be thousands, with
 * millions of nodes, so each stays packed until it is asked for.
 *
 * @param feature the input whose value is a row's group
 * @param inputs those that some member reads, ascending
 * @param byGroup by the group's category, or by its number as text
 */
@Internal
public record Members(int feature, List<Integer> inputs, Map<String, Packed> byGroup)
    implements Serializable {
  /** A model as the bytes of a compact file. */
  public interface Packed extends Serializable {
    /** Not to be changed. */
    byte[] bytes();

    Model open();
  }

  /** Copies the collections, and sorts the groups by name. */
  public Members {
    inputs = List.copyOf(inputs);
    byGroup = Collections.unmodifiableMap(new TreeMap<>(byGroup));
  }

  public Members with(Map<String, Packed> others) {
    return new Members(feature, inputs, others);
  }

  boolean fit(Schema schema) {
    int count = schema.inputs().size();
    return Stream.concat(Stream.of(feature), inputs.stream()).allMatch(f -> f >= 0 && f < count);
  }

  /**
   * A member keeps its own categories and derived features. The rest of its schema is the whole's.
   */
  Model open(String group, Model whole) {
    Packed packed = byGroup.get(group);
    if (packed == null) {
      throw new BadInputException(
          "the group "
              + Names.quote(group)
              + " has no model of its own"
              + Names.hint(group, List.copyOf(byGroup.keySet())));
    }
    Model own = packed.open();
    if (own.members() != null
        || own.link() != whole.link()
        || own.outputs() != whole.outputs()
        || !types(own).equals(types(whole))) {
      throw new BadInputException(
          "the model of the group "
              + Names.quote(group)
              + " does not fit the features and outputs");
    }
    return own.withSchema(
        whole
            .schema()
            .withFeatures(own.schema().withInputNames(whole.schema().inputNames()).features()));
  }

  private static List<FeatureType> types(Model model) {
    return model.schema().credited().stream().map(Feature::type).toList();
  }
}
