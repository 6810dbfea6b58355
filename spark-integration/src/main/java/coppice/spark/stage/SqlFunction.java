package coppice.spark.stage;

import coppice.error.BadInputException;
import coppice.read.column.Inputs;
import coppice.spark.rdd.Broadcasts;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * A fitted stage as a function for SQL, from a struct of raw columns to a struct of the stage's
 * output columns. It learns the argument's type only from the rows, so it finds its columns there,
 * by the rules of {@code transform}. Spark's optimiser may have dropped the columns' metadata by
 * then.
 */
final class SqlFunction implements UDF1<Object, @Nullable Row> {
  private static final long serialVersionUID = 1L;

  private final Broadcasts.Handle<CompiledModel> handle;
  private final InputColumns.Choice choice;
  private final List<OutputColumns.Output> outputs;

  /** The Param handleInvalid. A function cannot leave a row out, so "skip" gives null. */
  private final String onInvalid;

  private transient volatile @Nullable Bound bound;

  /** The rows that this task's copy has looked at for unseen categories. */
  private transient int looks;

  /** By column of {@code inputs}, {@code fields} has its place in a struct of this type. */
  private record Bound(StructType type, InputColumns inputs, int[] fields, CompiledModel model) {}

  SqlFunction(
      Broadcasts.Handle<CompiledModel> handle,
      InputColumns.Choice choice,
      List<OutputColumns.Output> outputs,
      String onInvalid) {
    this.handle = handle;
    this.choice = choice;
    this.outputs = outputs;
    this.onInvalid = onInvalid;
  }

  /** SQL cannot look into a vector, so each becomes an array. */
  static DataType inSql(DataType type) {
    return type.equals(SQLDataTypes.VectorType())
        ? DataTypes.createArrayType(DataTypes.DoubleType, false)
        : type;
  }

  @Override
  public @Nullable Row call(@Nullable Object argument) {
    if (argument == null) {
      return null;
    } else if (!(argument instanceof Row)) {
      throw new BadInputException(
          "a model's function takes one struct of columns, such as struct(*)");
    }
    Row struct = (Row) argument;
    Bound own = bind(struct.schema());
    CompiledModel model = own.model;
    coppice.table.Row row = new coppice.table.Row(model.inputs().size());
    own.inputs.fill(
        own.inputs.select(struct, own.fields),
        model.inputs(),
        model.model.schema().notations(),
        row);
    if (onInvalid.equals("skip") && model.fault(row).isPresent()) {
      return null;
    }
    if (onInvalid.equals("keep") && looks < CompiledModel.LOOKS) {
      looks++;
      model.warnOfUnseen(row);
    }
    Object[] values = model.outputs(row, outputs, onInvalid.equals("error"));
    Arrays.setAll(values, i -> values[i] instanceof Vector vector ? vector.toArray() : values[i]);
    return RowFactory.create(values);
  }

  @SuppressWarnings("ReferenceEquality") // The rows of one call in a query share their type.
  private Bound bind(StructType type) {
    Bound known = bound;
    if (known == null || (known.type != type && !known.type.equals(type))) {
      CompiledModel model = handle.get();
      InputColumns inputs =
          choice.preferringNames(type, model.model).in(type, model.model, model::warnOnce);
      inputs.checkNeedsNoMetadata(Inputs.of(model.model));
      int[] fields = inputs.fieldsIn(type);
      known = new Bound(type, inputs, fields, model);
      bound = known;
    }
    return known;
  }
}
