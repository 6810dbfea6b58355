package coppice.spark.frame;

import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.local.TableRoles;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** The columns of a frame by their roles, checked against its schema. */
public final class FrameRoles {
  final List<Column> projection = new ArrayList<>();
  final FrameColumn[] features;
  final FrameColumn[] labels;
  final @Nullable FrameColumn weight;
  final @Nullable FrameColumn group;
  final @Nullable OffsetColumn offset;
  final @Nullable FrameColumn upperBound;
  final @Nullable FrameColumn validation;
  private final StructType schema;

  /** Refuses a column that is absent or whose type does not suit its role. */
  public FrameRoles(StructType schema, TableRoles roles) {
    this.schema = schema;
    features =
        roles.featuresAmong(List.of(schema.fieldNames()), "the frame").stream()
            .map(this::project)
            .toArray(FrameColumn[]::new);
    labels =
        roles.labels().stream()
            .map(
                name ->
                    roles.labels().size() > 1
                        ? ofNumbers(name, "label")
                        : checked(name, "label", FrameColumn.Kind.NUMBER, FrameColumn.Kind.TEXT))
            .toArray(FrameColumn[]::new);
    weight =
        roles.weight().map(name -> checked(name, "weight", FrameColumn.Kind.NUMBER)).orElse(null);
    group = roles.group().map(name -> projectAs(name, FrameColumn.Kind.TEXT)).orElse(null);
    offset =
        roles.offset().map(own -> OffsetColumn.of(project(own.column()), own, schema)).orElse(null);
    upperBound =
        roles
            .upperBound()
            .map(name -> checked(name, "upper bound", FrameColumn.Kind.NUMBER))
            .orElse(null);
    validation =
        roles.validation().map(name -> ofNumbers(name, "validation indicator")).orElse(null);
  }

  /** Booleans count as 0 and 1. */
  private FrameColumn ofNumbers(String name, String role) {
    return schema.apply(name).dataType().equals(DataTypes.BooleanType)
        ? projectAs(name, FrameColumn.Kind.NUMBER)
        : checked(name, role, FrameColumn.Kind.NUMBER);
  }

  public boolean hasTextLabel() {
    return labels[0].kind() == FrameColumn.Kind.TEXT;
  }

  private FrameColumn project(String name) {
    return projectAs(name, FrameColumn.kindOf(schema.apply(name)));
  }

  private FrameColumn projectAs(String name, FrameColumn.Kind kind) {
    FrameColumn column = new FrameColumn(name, kind, projection.size());
    projection.add(column.select(schema));
    return column;
  }

  private FrameColumn checked(String name, String role, FrameColumn.Kind... kinds) {
    FrameColumn column = project(name);
    if (!List.of(kinds).contains(column.kind())) {
      throw new BadInputException(
          "the "
              + role
              + " "
              + Names.quote(name)
              + " cannot have the type "
              + schema.apply(name).dataType().simpleString());
    }
    return column;
  }
}
