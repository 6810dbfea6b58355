package coppice.spark;

import coppice.base.Names;
import coppice.error.BadInputException;
import coppice.table.Column;
import coppice.table.Header;
import coppice.table.Row;
import coppice.table.RowSource;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.attribute.Attribute;
import org.apache.spark.ml.attribute.AttributeGroup;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;

/** A frame as a table: a projection of its columns, and a writer that turns each into a row. */
final class FrameTable {
  private final Dataset<?> frame;
  private final ColumnRoles roles;
  private final List<String> featureNames;
  private final List<org.apache.spark.sql.Column> projection = new ArrayList<>();
  private final Header header;
  private final FrameWriter writer;

  private FrameTable(Dataset<?> frame, ColumnRoles roles, int[] knownWidths) {
    this.frame = frame;
    this.roles = roles;
    featureNames = roles.featuresAmong(List.of(frame.columns()), "the frame");
    FrameColumn[] features = featureNames.stream().map(this::project).toArray(FrameColumn[]::new);
    int[] widths =
        knownWidths.length > 0
            ? knownWidths
            : Arrays.stream(features).mapToInt(this::width).toArray();
    header =
        new Header(
            columns(features, widths),
            roles.label(),
            roles.group().orElse(null),
            roles.baseMargin().orElse(null));
    writer =
        new FrameWriter(
            features,
            widths,
            scalar(roles.label(), "label"),
            roles.weight().map(name -> number(name, "weight")).orElse(null),
            roles.group().map(this::projectAsText).orElse(null),
            roles.baseMargin().map(this::baseMargin).orElse(null),
            roles.validation().map(this::indicator).orElse(null));
  }

  static FrameTable of(Dataset<?> frame, ColumnRoles roles) {
    return new FrameTable(frame, roles, new int[0]);
  }

  /** Another frame, read by this one's features. */
  FrameTable like(Dataset<?> other) {
    return new FrameTable(
        other,
        roles.withFeatures(featureNames).withIgnored(List.of()).withValidation(null),
        writer.widths());
  }

  Header header() {
    return header;
  }

  JavaRDD<RowSource> parts() {
    return RddParts.of(
        frame
            .select(projection.toArray(org.apache.spark.sql.Column[]::new))
            .queryExecution()
            .toRdd()
            .toJavaRDD(),
        writer);
  }

  private FrameColumn project(String name) {
    FrameColumn column = FrameColumn.of(frame.schema().apply(name), projection.size());
    projection.add(column.select(frame));
    return column;
  }

  private FrameColumn projectAsText(String name) {
    projection.add(FrameColumn.named(frame, name).cast("string"));
    return new FrameColumn(name, FrameColumn.Kind.TEXT, projection.size() - 1);
  }

  private FrameColumn scalar(String name, String role) {
    return checked(project(name), role, column -> !column.isList());
  }

  private FrameColumn number(String name, String role) {
    return checked(project(name), role, column -> column.kind() == FrameColumn.Kind.NUMBER);
  }

  private FrameColumn baseMargin(String name) {
    return checked(
        project(name),
        "base margin",
        column ->
            column.kind() == FrameColumn.Kind.NUMBER || column.kind() == FrameColumn.Kind.ARRAY);
  }

  private FrameColumn indicator(String name) {
    if (!frame.schema().apply(name).dataType().equals(DataTypes.BooleanType)) {
      return number(name, "validation indicator");
    }
    projection.add(FrameColumn.named(frame, name).cast("double"));
    return new FrameColumn(name, FrameColumn.Kind.NUMBER, projection.size() - 1);
  }

  private FrameColumn checked(FrameColumn column, String role, Predicate<FrameColumn> fits) {
    if (!fits.test(column)) {
      throw new BadInputException(
          "the "
              + role
              + " "
              + Names.quote(column.name())
              + " cannot have the type "
              + frame.schema().apply(column.name()).dataType().simpleString());
    }
    return column;
  }

  /** The features in a column: by its metadata, or else by its first row. */
  private int width(FrameColumn column) {
    if (!column.isList()) {
      return 1;
    }
    int declared = column.kind() == FrameColumn.Kind.VECTOR ? attributes(column).size() : -1;
    if (declared >= 0) {
      return declared;
    }
    FrameColumn alone = new FrameColumn(column.name(), column.kind(), 0);
    List<Integer> first =
        frame
            .where(FrameColumn.named(frame, column.name()).isNotNull())
            .select(column.select(frame))
            .queryExecution()
            .toRdd()
            .toJavaRDD()
            .map(alone::length)
            .take(1);
    if (first.isEmpty()) {
      throw new BadInputException(
          "the frame has no rows with a value in " + Names.quote(column.name()));
    }
    return first.get(0);
  }

  private AttributeGroup attributes(FrameColumn vector) {
    return AttributeGroup.fromStructField(frame.schema().apply(vector.name()));
  }

  /**
   * The elements of a list have its attributes' names, or else f0, f1, ... if it is the only
   * column, or name_0, name_1, ....
   */
  private List<Column> columns(FrameColumn[] features, int[] widths) {
    List<Column> columns = new ArrayList<>();
    Set<String> unmatched = new TreeSet<>(roles.categorical());
    for (int c = 0; c < features.length; c++) {
      FrameColumn feature = features[c];
      Attribute[] attributes =
          feature.kind() == FrameColumn.Kind.VECTOR && attributes(feature).attributes().isDefined()
              ? attributes(feature).attributes().get()
              : new Attribute[0];
      for (int i = 0; i < widths[c]; i++) {
        String name =
            !feature.isList()
                ? feature.name()
                : i < attributes.length && attributes[i].name().isDefined()
                    ? attributes[i].name().get()
                    : features.length == 1 ? "f" + i : feature.name() + "_" + i;
        boolean declared = unmatched.remove(name);
        columns.add(
            feature.kind() == FrameColumn.Kind.TEXT
                ? Column.text(name)
                : declared ? Column.code(name) : Column.number(name));
      }
    }
    for (String name : unmatched) {
      throw new BadInputException(
          "the categorical column "
              + Names.quote(name)
              + " is not a feature"
              + Names.hint(name, columns.stream().map(Column::name).toList()));
    }
    return columns;
  }

  private record FrameWriter(
      FrameColumn[] features,
      int[] widths,
      FrameColumn label,
      @Nullable FrameColumn weight,
      @Nullable FrameColumn group,
      @Nullable FrameColumn baseMargin,
      @Nullable FrameColumn validation)
      implements RowWriter<InternalRow> {
    @Override
    public void write(InternalRow source, Row row) {
      for (int c = 0, first = 0; c < features.length; first += widths[c++]) {
        features[c].addTo(row, first, widths[c], source);
      }
      if (label.kind() == FrameColumn.Kind.TEXT) {
        row.label(label.text(source));
      } else {
        row.label(label.number(source));
      }
      if (weight != null) {
        row.weight(weight.number(source));
      }
      if (group != null) {
        row.group(
            Optional.ofNullable(group.text(source))
                .orElseThrow(
                    () ->
                        new BadInputException(
                            "the group " + Names.quote(group.name()) + " is missing")));
      }
      if (baseMargin != null) {
        boolean isArray = baseMargin.isList() && !source.isNullAt(baseMargin.ordinal());
        row.baseMargin(
            isArray
                ? source.getArray(baseMargin.ordinal()).toDoubleArray()
                : new double[] {baseMargin.number(source)});
      }
      if (validation != null) {
        double mark = validation.number(source);
        if (mark != 0 && mark != 1) {
          throw new BadInputException(
              "the validation indicator "
                  + Names.quote(validation.name())
                  + " must be true, false, 1 or 0");
        }
        row.validation(mark == 1);
      }
    }
  }
}
