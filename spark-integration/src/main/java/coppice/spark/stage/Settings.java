package coppice.spark.stage;

import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.fit.parameter.Parameter;
import coppice.local.TableRoles;
import coppice.model.Offset;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.spark.ml.param.Params;

/**
 * A stage's Params by name. One that the stage lacks counts as unset, so that code can serve every
 * stage.
 */
public record Settings(Params stage) {
  public boolean isSet(String name) {
    return stage.hasParam(name) && stage.isSet(stage.getParam(name));
  }

  /** The value or the default. */
  public <T> Optional<T> find(String name, Class<T> type) {
    return stage.hasParam(name) && stage.isDefined(stage.getParam(name))
        ? Optional.ofNullable(type.cast(stage.getOrDefault(stage.getParam(name))))
        : Optional.empty();
  }

  public <T> T get(Parameter<T> row) {
    return find(row.camelName(), row.domain().type()).orElseThrow();
  }

  /** Text that is not empty, such as a column's name. */
  public Optional<String> text(String name) {
    return find(name, String.class).filter(text -> !text.isEmpty());
  }

  public Optional<String> text(Parameter<String> row) {
    return text(row.camelName());
  }

  public List<String> texts(String name) {
    return find(name, String[].class).map(List::of).orElse(List.of());
  }

  /** The values that were set for a table's parameters. */
  Map<String, Object> given(List<Parameter<?>> table) {
    Map<String, Object> given = new TreeMap<>();
    for (Parameter<?> row : table) {
      if (isSet(row.camelName())) {
        given.put(row.name(), stage.getOrDefault(stage.getParam(row.camelName())));
      }
    }
    return given;
  }

  /** Refuses two Params that exclude each other. */
  void checkApart(String first, String second, boolean bothGiven) {
    if (bothGiven) {
      throw new BadInputException(first + " and " + second + " are both set; clear one of them");
    }
  }

  /** By class; empty if none are set. */
  List<Double> thresholds() {
    checkApart("threshold", "thresholds", isSet("threshold") && isSet("thresholds"));
    List<Double> given =
        isSet("threshold")
            ? List.of(get(StageTable.THRESHOLD))
            : Arrays.stream(find("thresholds", double[].class).orElse(new double[0]))
                .boxed()
                .toList();
    return given.size() == 1 ? List.of(1 - given.get(0), given.get(0)) : given;
  }

  /** The columns that a fit reads. */
  TableRoles roles() {
    Optional<String> formula = text(StageTable.FORMULA);
    List<String> columns = texts("featuresCols");
    checkApart("formula", "featuresCols", formula.isPresent() && !columns.isEmpty());
    checkApart(
        formula.isPresent() ? "formula" : "featuresCols",
        "featuresCol",
        (formula.isPresent() || !columns.isEmpty())
            && isSet("featuresCol")
            && !text("featuresCol").equals(Optional.of("features")));
    String label = text("labelCol").orElse("");
    List<String> labels = texts("labelCols");
    checkApart("formula", "labelCols", formula.isPresent() && !labels.isEmpty());
    checkApart(
        "labelCol", "labelCols", isSet("labelCol") && !label.equals("label") && !labels.isEmpty());
    TableRoles roles =
        formula
            .map(TableRoles::ofFormula)
            .orElseGet(
                () ->
                    TableRoles.ofLabels(labels.isEmpty() ? List.of(label) : labels)
                        .withFeatures(
                            columns.isEmpty() ? List.of(text("featuresCol").orElse("")) : columns));
    if (isSet("labelCol") && !label.equals("label") && !label.equals(roles.label())) {
      throw new BadInputException(
          "labelCol is "
              + Names.quote(label)
              + ", but the formula's label is "
              + Names.quote(roles.label()));
    }
    return roles
        .withCategorical(texts("categoricalCols"))
        .withWeight(text(StageTable.WEIGHT_COL).orElse(null))
        .withGroup(text(StageTable.GROUP_COL).orElse(null))
        .withOffset(offset())
        .withUpperBound(text(StageTable.UPPER_BOUND_COL).orElse(null))
        .withValidation(text(StageTable.VALIDATION_INDICATOR_COL).orElse(null));
  }

  Optional<Offset> offset() {
    return Offset.of(
        text(StageTable.BASE_MARGIN_COL).orElse(null), text(StageTable.EXPOSURE_COL).orElse(null));
  }

  /** Whether the offset's Param is set to no column, so that rows are scored without one. */
  boolean dropsOffset() {
    return offset().isEmpty() && (isSet("baseMarginCol") || isSet("exposureCol"));
  }
}
