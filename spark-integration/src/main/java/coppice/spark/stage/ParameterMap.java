package coppice.spark.stage;

import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.fit.parameter.Parameter;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.PeerWords;
import coppice.read.value.Numbers;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.spark.ml.param.DoubleArrayParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;
import org.apache.spark.ml.param.StringArrayParam;
import org.jspecify.annotations.Nullable;

/** Sets a stage's Params from a map by XGBoost's or LightGBM's names. */
public final class ParameterMap {
  /** The peers' names for the Params that are not parameters of the learner. */
  private static final Map<String, String> COLUMNS =
      Map.of(
          "pred_contrib_col", "contrib_prediction_col",
          "features_shap_col", "contrib_prediction_col",
          "qid_col", "group_col",
          "init_score_col", "base_margin_col",
          "categorical_slot_names", "categorical_cols",
          "slot_names", "feature_names",
          "xgb_model", "initial_model");

  private ParameterMap() {}

  /** Each of the peers' names, with underscores, and the Param that it means. */
  public static Map<String, String> aliases() {
    Map<String, String> aliases = new TreeMap<>();
    COLUMNS.forEach((alias, name) -> aliases.put(alias, Parameter.camel(name)));
    for (Parameter<?> row : ParameterTable.all()) {
      row.aliases().forEach(alias -> aliases.put(alias, row.camelName()));
      if (row.name().endsWith("_column")) {
        aliases.put(row.name(), row.camelName());
      }
    }
    return aliases;
  }

  public static void apply(Params stage, scala.collection.Map<String, ?> values) {
    Map<String, Object> copy = new HashMap<>();
    for (scala.collection.Iterator<String> names = values.keysIterator(); names.hasNext(); ) {
      String name = names.next();
      copy.put(name, values.get(name).get());
    }
    apply(stage, copy);
  }

  public static void apply(Params stage, Map<String, ?> values) {
    Map<String, Object> earlier = new HashMap<>();
    new TreeMap<String, Object>(values)
        .forEach(
            (name, value) -> {
              if (warnIfIdle(name, value)) {
                return;
              } else if (value == null) {
                throw new BadInputException(name + " is null; leave it out to get the default");
              }
              Param<Object> param = find(stage, name);
              Object typed =
                  StageLog.translating(
                      () ->
                          TableParams.rowOf(param)
                              .map(row -> TableParams.valueOf(row, value))
                              .orElseGet(() -> asArray(param, value)));
              Object other = earlier.put(param.name(), typed);
              if (other != null && !Objects.deepEquals(other, typed)) {
                throw new BadInputException(
                    param.name()
                        + " is given twice, as "
                        + other
                        + " and, by the name "
                        + name
                        + ", as "
                        + typed);
              }
              stage.set(param, typed);
            });
  }

  /** The name of the Param that XGBoost's name means, or empty if that has no effect. */
  public static String resolve(Params stage, String name, String value) {
    return warnIfIdle(name, value) ? "" : find(stage, name).name();
  }

  private static boolean warnIfIdle(String name, @Nullable Object value) {
    Optional<String> reason = PeerWords.whyIdle(name, String.valueOf(value));
    reason.ifPresent(why -> StageLog.warnOnce(name + " has no effect: " + why));
    return reason.isPresent();
  }

  private static Param<Object> find(Params stage, String name) {
    String main =
        Parameter.find(name, ParameterTable.all())
            .map(row -> Parameter.plain(row.camelName()))
            .orElse(COLUMNS.getOrDefault(Parameter.plain(name), Parameter.plain(name)));
    List<String> names = Arrays.stream(stage.params()).map(Param::name).toList();
    return names.stream()
        .filter(own -> Parameter.plain(own).equals(main))
        .findFirst()
        .map(stage::getParam)
        .orElseThrow(
            () ->
                new BadInputException(
                    "unknown parameter "
                        + Names.quote(name)
                        + PeerWords.hint(name)
                            .map(StageLog::inStageTerms)
                            .map(
                                hint ->
                                    hint.replace(
                                        "as categorical where the table is given",
                                        "in categoricalCols"))
                            .or(
                                () ->
                                    Names.nearest(
                                            main, names.stream().map(Parameter::plain).toList())
                                        .map(word -> "; did you mean " + Names.quote(word) + "?"))
                            .orElse("; explainParams lists them all")));
  }

  private static Object asArray(Param<?> param, Object value) {
    if (value instanceof Collection<?> items && param instanceof StringArrayParam) {
      return items.stream().map(Object::toString).toArray(String[]::new);
    } else if (value instanceof Collection<?> items && param instanceof DoubleArrayParam) {
      return items.stream().mapToDouble(item -> Numbers.parse(item.toString())).toArray();
    } else if ((param instanceof StringArrayParam && !(value instanceof String[]))
        || (param instanceof DoubleArrayParam && !(value instanceof double[]))) {
      throw new BadInputException(param.name() + " must be an array or a Java collection");
    }
    return value;
  }
}
