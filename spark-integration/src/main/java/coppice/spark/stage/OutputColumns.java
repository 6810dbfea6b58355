package coppice.spark.stage;

import coppice.error.BadInputException;
import coppice.message.Names;
import coppice.spark.frame.ColumnNames;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** The columns that a stage adds, by what they hold. One whose name is empty is left out. */
final class OutputColumns {
  /** What a column holds, and the Params that may name it. */
  enum Output {
    RAW("rawPredictionCol"),
    PROBABILITY("probabilityCol"),
    PREDICTION("predictionCol"),
    PREDICTED_LABEL("predictedLabelCol"),
    LABEL_INDEX("labelIndexCol"),
    LEAVES("leafPredictionCol"),
    LEAF_RANKS("leafCol"),
    CONTRIBUTIONS("contribPredictionCol");

    private final String param;

    Output(String param) {
      this.param = param;
    }
  }

  private final Map<Output, String> names = new EnumMap<>(Output.class);
  private final boolean severalPredictions;

  OutputColumns(Settings settings, StageKind kind, boolean textLabel, boolean severalOutputs) {
    severalPredictions = severalOutputs && !kind.classifies();
    for (Output output : Output.values()) {
      if (output != Output.PREDICTED_LABEL || textLabel || settings.isSet(output.param)) {
        settings.text(output.param).ifPresent(name -> names.put(output, name));
      }
    }
  }

  DataType type(Output output) {
    return switch (output) {
      case PREDICTED_LABEL -> DataTypes.StringType;
      case PREDICTION -> severalPredictions ? SQLDataTypes.VectorType() : DataTypes.DoubleType;
      case LABEL_INDEX -> DataTypes.DoubleType;
      default -> SQLDataTypes.VectorType();
    };
  }

  /**
   * The fields to add to a schema, in order. The label's index is among them only if the label is
   * there.
   */
  Map<Output, StructField> fields(StructType schema, String label, Map<Output, Metadata> metadata) {
    Set<String> taken = new HashSet<>(List.of(schema.fieldNames()));
    Map<Output, StructField> fields = new EnumMap<>(Output.class);
    names.forEach(
        (output, name) -> {
          if (output == Output.LABEL_INDEX && ColumnNames.find(schema, label).isEmpty()) {
            return;
          } else if (!taken.add(name)) {
            throw new BadInputException(
                "the frame already has a column "
                    + Names.quote(name)
                    + "; give "
                    + output.param
                    + " another name, or an empty one");
          }
          fields.put(
              output,
              new StructField(
                  name, type(output), true, metadata.getOrDefault(output, Metadata.empty())));
        });
    return fields;
  }

  StructType appendTo(StructType schema, String label, Map<Output, Metadata> metadata) {
    return new StructType(
        Stream.concat(Stream.of(schema.fields()), fields(schema, label, metadata).values().stream())
            .toArray(StructField[]::new));
  }
}
