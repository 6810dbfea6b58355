package coppice.spark.stage;

import coppice.base.message.Names;
import coppice.error.BadInputException;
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
    DEVIATION("deviationCol"),
    LOWER("lowerCol"),
    UPPER("upperCol"),
    CLASSES("classesCol"),
    PREDICTED_LABEL("predictedLabelCol"),
    LABEL_INDEX("labelIndexCol"),
    LEAVES("leafPredictionCol"),
    LEAF_RANKS("leafCol"),
    CONTRIBUTIONS("contribPredictionCol"),
    REASONS("reasonsCol"),
    INTERACTIONS("interactionsCol");

    private final String param;

    Output(String param) {
      this.param = param;
    }
  }

  private final Map<Output, String> names = new EnumMap<>(Output.class);
  private final Shape shape;

  /**
   * What a model predicts, which an estimator knows from its Params.
   *
   * @param predictions the numbers in a row's prediction
   */
  record Shape(int predictions, int labels, boolean textLabel, boolean normal, boolean covered) {}

  OutputColumns(Settings settings, Shape shape) {
    this.shape = shape;
    for (Output output : Output.values()) {
      boolean exists =
          switch (output) {
            case PREDICTED_LABEL ->
                shape.labels == 1 && (shape.textLabel || settings.isSet(output.param));
            case LABEL_INDEX -> shape.labels == 1;
            case DEVIATION -> shape.normal;
            case LOWER, UPPER, CLASSES -> shape.covered;
            default -> true;
          };
      if (exists) {
        settings.text(output.param).ifPresent(name -> names.put(output, name));
      }
    }
  }

  DataType type(Output output) {
    return switch (output) {
      case PREDICTED_LABEL -> DataTypes.StringType;
      case PREDICTION -> shape.predictions > 1 ? SQLDataTypes.VectorType() : DataTypes.DoubleType;
      case LOWER, UPPER -> shape.labels > 1 ? SQLDataTypes.VectorType() : DataTypes.DoubleType;
      case CLASSES -> DataTypes.createArrayType(DataTypes.StringType, false);
      case REASONS ->
          DataTypes.createArrayType(
              new StructType()
                  .add("feature", "string")
                  .add("contribution", "double")
                  .add("output", "int"),
              false);
      case LABEL_INDEX, DEVIATION -> DataTypes.DoubleType;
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
