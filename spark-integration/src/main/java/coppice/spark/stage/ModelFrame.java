package coppice.spark.stage;

import coppice.local.TableRoles;
import coppice.model.Feature;
import coppice.model.Model;
import coppice.model.Notations;
import coppice.model.Offset;
import coppice.read.column.Inputs;
import coppice.read.column.TableColumns;
import coppice.score.Scorer;
import coppice.spark.frame.ColumnNames;
import coppice.spark.frame.FrameColumn;
import coppice.spark.frame.RddParts;
import coppice.spark.frame.RowFiller;
import coppice.spark.rdd.Broadcasts;
import coppice.table.Row;
import coppice.table.RowSource;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** A frame as the rows of a model whose features are known. */
public final class ModelFrame {
  /** Something computed from a row. */
  public interface Work<T> extends Serializable {
    T on(Scorer scorer, Row row);
  }

  private final Dataset<?> frame;
  private final List<Feature> inputs;
  private final Notations notations;
  private final InputColumns columns;

  ModelFrame(Dataset<?> frame, Inputs wanted, InputColumns columns) {
    this.frame = frame;
    this.inputs = List.copyOf(wanted.features());
    this.notations = wanted.notations();
    this.columns = columns;
  }

  /**
   * Finds each feature by its name, and a run of those that no column has in a vector or an array.
   */
  public static ModelFrame byName(
      Dataset<?> frame, Inputs wanted, Optional<Offset> offset, Consumer<String> warnings) {
    List<String> names = wanted.names();
    StructType schema = frame.schema();
    List<String> lists =
        new ArrayList<>(
            Stream.of(schema.fields())
                .filter(field -> FrameColumn.isList(field))
                .map(StructField::name)
                .toList());
    offset.map(Offset::column).ifPresent(lists::remove);
    TableColumns table = ColumnNames.of(schema);
    int[] found = table.find(wanted);
    IntArrayList places = new IntArrayList();
    IntArrayList widths = new IntArrayList();
    for (int f = 0; f < names.size(); f += widths.getInt(widths.size() - 1)) {
      String name = names.get(f);
      if (found[f] != TableColumns.ABSENT || wanted.optional().contains(name)) {
        places.add(found[f]);
        widths.add(1);
        continue;
      } else if (lists.isEmpty()) {
        throw table.lacking(name, wanted);
      }
      String list =
          lists.stream()
              .filter(own -> name.equals(own + "_0"))
              .findFirst()
              .orElse(lists.contains("features") ? "features" : lists.get(0));
      lists.remove(list);
      int declared = FrameColumn.declaredWidth(schema.apply(list));
      places.add(schema.fieldIndex(list));
      widths.add(
          declared > 0
              ? declared
              : (int)
                  IntStream.range(f, names.size())
                      .takeWhile(
                          own ->
                              found[own] == TableColumns.ABSENT
                                  && lists.stream()
                                      .noneMatch(other -> names.get(own).equals(other + "_0")))
                      .count());
    }
    return new ModelFrame(
        frame,
        wanted,
        InputColumns.of(
            schema, places.toIntArray(), widths.toIntArray(), wanted, offset, warnings));
  }

  /** A column's name as the frame spells it. */
  public String find(String name) {
    return frame.columns()[ColumnNames.of(frame.schema()).require(List.of(name))[0]];
  }

  /** A column of what the work makes of each row. */
  public Column compute(Model model, DataType type, Work<?> work) {
    Broadcasts.Handle<CompiledModel> handle =
        Broadcasts.of(
            frame.sparkSession().sparkContext(),
            new CompiledModel(model, StageKind.REGRESSOR, StageData.of(model), 1));
    return org.apache
        .spark
        .sql
        .functions
        .udf(
            new RowFunction<>(handle, columns, (compiled, row) -> work.on(compiled.scorer(), row)),
            type)
        .apply(columns.struct(frame.schema()));
  }

  /** The rows, with the labels that the roles name. */
  public JavaRDD<RowSource> parts(TableRoles roles) {
    StructType schema = frame.schema();
    List<Column> labels =
        roles.labels().stream()
            .map(this::find)
            .map(
                own ->
                    new FrameColumn(
                            own,
                            roles.labels().size() > 1
                                ? FrameColumn.Kind.NUMBER
                                : FrameColumn.kindOf(schema.apply(own)),
                            1)
                        .select(schema))
            .toList();
    BiFunction<Optional<String>, String, Column> role =
        (name, type) ->
            name.map(this::find)
                .map(
                    own ->
                        type.equals("double")
                            ? new FrameColumn(own, FrameColumn.Kind.NUMBER, 0).select(schema)
                            : FrameColumn.named(own))
                .orElse(org.apache.spark.sql.functions.lit(null))
                .cast(type);
    Dataset<org.apache.spark.sql.Row> rows =
        frame.select(
            columns.struct(schema),
            labels.isEmpty()
                ? role.apply(Optional.empty(), "double")
                : labels.size() == 1
                    ? labels.get(0)
                    : org.apache.spark.sql.functions.struct(labels.toArray(Column[]::new)),
            role.apply(roles.weight(), "double"),
            role.apply(roles.group(), "string"),
            role.apply(roles.validation(), "boolean"),
            role.apply(roles.upperBound(), "double"),
            role.apply(roles.slice(), "string"));
    return RddParts.of(
        rows.javaRDD(),
        new Writer(
            inputs,
            notations,
            columns,
            roles.weight().isPresent(),
            roles.upperBound().isPresent()));
  }

  private record Writer(
      List<Feature> inputs,
      Notations notations,
      InputColumns columns,
      boolean weighted,
      boolean bounded)
      implements RowFiller<org.apache.spark.sql.Row> {
    @Override
    public void write(org.apache.spark.sql.Row source, Row row) {
      columns.fill(source.getStruct(0), inputs, notations, row);
      if (source.get(1) instanceof Double number) {
        row.label(number);
      } else if (source.get(1) instanceof org.apache.spark.sql.Row several) {
        row.labels(
            IntStream.range(0, several.size())
                .mapToDouble(k -> several.isNullAt(k) ? Double.NaN : several.getDouble(k))
                .toArray());
      } else {
        row.label(source.get(1) instanceof String text ? text : null);
      }
      row.weight(source.isNullAt(2) ? (weighted ? Double.NaN : 1) : source.getDouble(2))
          .validation(!source.isNullAt(4) && source.getBoolean(4));
      row.slice(source.getString(6));
      if (bounded) {
        boolean open = source.isNullAt(5) || Double.isNaN(source.getDouble(5));
        row.upperBound(open ? Double.POSITIVE_INFINITY : source.getDouble(5));
      }
      if (!source.isNullAt(3)) {
        row.group(source.getString(3));
      }
    }
  }
}
