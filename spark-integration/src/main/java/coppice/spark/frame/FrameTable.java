package coppice.spark.frame;

import static java.util.Objects.requireNonNull;

import coppice.base.Names;
import coppice.base.Numbers;
import coppice.error.BadInputException;
import coppice.formula.Design;
import coppice.spark.ColumnRoles;
import coppice.spark.RowWriter;
import coppice.spark.rdd.Jobs;
import coppice.table.Column;
import coppice.table.Header;
import coppice.table.Row;
import coppice.table.RowSource;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.attribute.Attribute;
import org.apache.spark.ml.attribute.AttributeGroup;
import org.apache.spark.ml.attribute.NominalAttribute;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/** A frame as a table: a projection of its columns, and a writer that turns each into a row. */
public final class FrameTable {
  private final Dataset<?> frame;
  private final ColumnRoles roles;
  private final FrameRoles columns;
  private final int[] widths;
  private final Header header;

  private FrameTable(
      Dataset<?> frame,
      ColumnRoles roles,
      @Nullable FrameTable like,
      List<String> names,
      List<String> types) {
    this.frame = frame;
    this.roles = roles;
    columns = new FrameRoles(frame.schema(), roles);
    widths =
        like != null
            ? like.widths
            : Arrays.stream(columns.features).mapToInt(this::width).toArray();
    header =
        new Header(
            features(names, types),
            roles.label(),
            roles.group().orElse(null),
            roles.baseMargin().orElse(null));
  }

  public static FrameTable of(Dataset<?> frame, ColumnRoles roles) {
    return of(frame, roles, List.of(), List.of());
  }

  /** {@code names} and XGBoost's {@code types} are for each feature, unless they are empty. */
  public static FrameTable of(
      Dataset<?> frame, ColumnRoles roles, List<String> names, List<String> types) {
    return new FrameTable(frame, roles, null, names, types);
  }

  /** Another frame, read by this one's features. */
  FrameTable like(Dataset<?> other) {
    ColumnRoles same =
        ColumnRoles.ofLabel(roles.label())
            .withFeatures(featureColumns())
            .withGroup(header.groupColumn())
            .withBaseMargin(header.baseMarginColumn())
            .withWeight(roles.weight().filter(List.of(other.columns())::contains).orElse(null));
    return new FrameTable(
        other,
        same,
        this,
        header.features().stream().map(Column::name).toList(),
        header.features().stream()
            .map(column -> column.type().isCategorical() ? "c" : "q")
            .toList());
  }

  public Header header() {
    return header;
  }

  public List<String> featureColumns() {
    return Arrays.stream(columns.features).map(FrameColumn::name).toList();
  }

  /** By feature column, the number of its features. */
  public int[] widths() {
    return widths;
  }

  public boolean hasTextLabel() {
    return columns.hasTextLabel();
  }

  public Optional<NominalAttribute> nominalLabel() {
    return attributes(columns.label).stream()
        .filter(NominalAttribute.class::isInstance)
        .map(NominalAttribute.class::cast)
        .findFirst();
  }

  public Design design() {
    Map<String, List<Integer>> inputs = new HashMap<>();
    for (int c = 0, first = 0; c < widths.length; first += widths[c++]) {
      inputs.put(
          columns.features[c].name(), IntStream.range(first, first + widths[c]).boxed().toList());
    }
    return roles
        .terms(List.of(frame.columns()))
        .map(terms -> Design.of(terms, header.features(), name -> requireNonNull(inputs.get(name))))
        .orElse(Design.PLAIN);
  }

  public JavaRDD<RowSource> parts() {
    return RddParts.of(
        rows(frame.select(columns.projection.toArray(org.apache.spark.sql.Column[]::new))),
        new FrameWriter(
            columns.features,
            widths,
            columns.label,
            columns.weight,
            columns.group,
            columns.baseMargin,
            columns.validation));
  }

  /** Adaptive execution runs the frame's shuffles as soon as its RDD is asked for. */
  private static JavaRDD<InternalRow> rows(Dataset<?> frame) {
    return Jobs.named(
        frame.sparkSession().sparkContext(),
        "prepare the frame",
        () -> frame.queryExecution().toRdd().toJavaRDD());
  }

  /** The features in a column: by its metadata, or else by its first row. */
  private int width(FrameColumn column) {
    int declared =
        column.isList() ? FrameColumn.declaredWidth(frame.schema().apply(column.name())) : 1;
    if (declared >= 0) {
      return declared;
    }
    FrameColumn alone = new FrameColumn(column.name(), column.kind(), 0);
    JavaRDD<Integer> lengths =
        rows(frame
                .where(FrameColumn.named(column.name()).isNotNull())
                .select(column.select(frame.schema())))
            .map(alone::length);
    List<Integer> first = Jobs.named(lengths.context(), "read a row", () -> lengths.take(1));
    if (first.isEmpty()) {
      throw new BadInputException(
          "the frame has no rows with a value in " + Names.quote(column.name()));
    }
    return first.get(0);
  }

  /** What Spark ML's metadata says of a column's features; perhaps nothing. */
  private List<Attribute> attributes(FrameColumn column) {
    StructField field = frame.schema().apply(column.name());
    if (column.kind() == FrameColumn.Kind.VECTOR) {
      scala.Option<Attribute[]> attributes = AttributeGroup.fromStructField(field).attributes();
      return attributes.isDefined() ? List.of(attributes.get()) : List.of();
    }
    return field.dataType() instanceof NumericType && field.metadata().contains("ml_attr")
        ? List.of(Attribute.fromStructField(field))
        : List.of();
  }

  /**
   * The elements of a list have its attributes' names, or else f0, f1, ... if it is the only
   * column, or name_0, name_1, ....
   */
  private List<Column> features(List<String> names, List<String> types) {
    int count = Arrays.stream(widths).sum();
    checkCount("featureNames", names, count);
    checkCount("featureTypes", types, count);
    List<Column> features = new ArrayList<>();
    Set<String> taken = new HashSet<>();
    Arrays.stream(columns.features)
        .filter(column -> !column.isList())
        .map(FrameColumn::name)
        .forEach(taken::add);
    Set<String> unmatched = new TreeSet<>(roles.categorical());
    for (int c = 0; c < widths.length; c++) {
      FrameColumn column = columns.features[c];
      List<Attribute> attributes = attributes(column);
      for (int i = 0; i < widths[c]; i++) {
        Optional<Attribute> attribute =
            i < attributes.size() ? Optional.of(attributes.get(i)) : Optional.empty();
        String unnamed = widths.length == 1 ? "f" + i : column.name() + "_" + i;
        String name =
            !names.isEmpty()
                ? names.get(features.size())
                : !column.isList()
                    ? column.name()
                    : attribute
                        .filter(own -> own.name().isDefined())
                        .map(own -> own.name().get())
                        .orElse(unnamed);
        if (names.isEmpty() && column.isList()) {
          name = distinct(name, taken);
        }
        boolean isText = column.kind() == FrameColumn.Kind.TEXT;
        boolean declared =
            types.isEmpty()
                ? !roles.numeric().contains(name)
                    && attribute.filter(NominalAttribute.class::isInstance).isPresent()
                : isCategorical(types.get(features.size()), name, isText);
        boolean listed = unmatched.remove(name);
        features.add(
            isText
                ? Column.text(name)
                : listed || declared
                    ? Column.code(name)
                    : FrameColumn.isTime(frame.schema().apply(column.name()))
                        ? Column.time(name)
                        : Column.number(name));
      }
    }
    for (String name : unmatched) {
      throw new BadInputException(
          "the categorical column "
              + Names.quote(name)
              + " is not a feature"
              + Names.hint(name, features.stream().map(Column::name).toList()));
    }
    return features;
  }

  /** Spark's stages make up the names of slots, and may repeat one; it then gets _2, _3, .... */
  private static String distinct(String name, Set<String> taken) {
    String free = name;
    for (int n = 2; !taken.add(free); n++) {
      free = name + "_" + n;
    }
    return free;
  }

  private static void checkCount(String param, List<String> given, int features) {
    if (!given.isEmpty() && given.size() != features) {
      throw new BadInputException(
          param
              + " has "
              + Numbers.count(given.size(), "item")
              + ", but there are "
              + Numbers.count(features, "feature"));
    }
  }

  private static boolean isCategorical(String type, String name, boolean isText) {
    if (!type.matches(isText ? "c" : "c|q|i|int|float")) {
      throw new BadInputException(
          "featureTypes gives "
              + Names.quote(name)
              + " the type "
              + Names.quote(type)
              + (isText
                  ? ", but it is text, which only c fits"
                  : "; the types are c, q, i, int and float"));
    }
    return type.equals("c");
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
        row.baseMargin(baseMargin.numbers(source));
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
