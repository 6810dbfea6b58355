package coppice.spark.stage;

import static java.util.Objects.requireNonNull;

import coppice.error.BadInputException;
import coppice.fit.parameter.ListText;
import coppice.fit.parameter.Parameter;
import java.io.Serializable;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.LongParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;
import org.jspecify.annotations.Nullable;

/**
 * Makes Spark's Params of the rows of a table. A Param equals any other of its stage and name, so
 * an accessor may make a new one for each call, and a stage needs no fields for them.
 */
public final class TableParams {
  /**
   * The help of a Param that exists only so that other libraries' programs run begins with this.
   */
  private static final String IDLE = "Has no effect";

  private TableParams() {}

  public static IntParam ofInt(Params stage, Parameter<Integer> row) {
    return new IntParam(stage.uid(), row.camelName(), doc(row), new Check<>(row));
  }

  public static LongParam ofLong(Params stage, Parameter<Long> row) {
    return new LongParam(stage.uid(), row.camelName(), doc(row), new Check<>(row));
  }

  public static DoubleParam ofDouble(Params stage, Parameter<Double> row) {
    return new DoubleParam(stage.uid(), row.camelName(), doc(row), new Check<>(row));
  }

  public static BooleanParam ofBoolean(Params stage, Parameter<Boolean> row) {
    return new Flag(stage.uid(), row);
  }

  /** For text, and for a list as text. */
  public static Param<String> ofText(Params stage, Parameter<?> row) {
    return ParamConstructor.make(
        stage.uid(), row.camelName(), doc(row), String.class, new Check<>(row));
  }

  /** A Param that holds an object, which a saved stage cannot. */
  public static <T> Param<T> unsaved(Params stage, String name, String doc) {
    return ParamConstructor.make(stage.uid(), name, doc, Object.class, new AnyValue<>(false));
  }

  static boolean isUnsaved(Param<?> param) {
    return param.isValid() instanceof AnyValue<?> check && !check.isSaved;
  }

  /** Reads a saved value. */
  static <T> T decode(Param<T> param, String json) {
    return param.jsonDecode(param.isValid() instanceof AnyValue ? withInfinities(json) : json);
  }

  /** Spark writes an infinity in a vector or a matrix as a string, which it cannot read back. */
  private static String withInfinities(String json) {
    return json.replace("\"Infinity\"", "1e999").replace("\"-Infinity\"", "-1e999");
  }

  private static String doc(Parameter<?> row) {
    return StageLog.inStageTerms(row.help())
        + (row.domain().description().equals("text")
            ? ""
            : " It is " + row.domain().description() + ".");
  }

  /** Sets a Param, and returns the stage as the type that its setters return. */
  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
  public static <S, T> S set(Params stage, Param<T> param, T value) {
    return (S) stage.set(param, value);
  }

  /** Gives every Param that comes from a table its default. */
  public static void setDefaults(Params stage) {
    for (Param<?> param : stage.params()) {
      rowOf(param)
          .filter(row -> row.fallback() != null)
          .ifPresent(
              row ->
                  stage.setDefault(
                      stage.getParam(param.name()), valueOf(row, requireNonNull(row.fallback()))));
    }
    Stream.of("featuresCols", "labelCols")
        .filter(stage::hasParam)
        .forEach(name -> stage.setDefault(stage.getParam(name), new String[0]));
  }

  /** The row that a Param was made of. */
  static Optional<Parameter<?>> rowOf(Param<?> param) {
    Object check = param instanceof Flag flag ? flag.check : param.isValid();
    return check instanceof Check<?> own ? Optional.ofNullable(own.row) : Optional.empty();
  }

  /** A value as the row's Param holds it. */
  static Object valueOf(Parameter<?> row, Object given) {
    String text = row.spell(given);
    return row.domain().type() == ListText.class ? text : requireNonNull(row.parse(text));
  }

  /** Throws, since Spark's own message for an invalid value does not say what is valid. */
  private static final class Check<T> extends scala.runtime.AbstractFunction1<T, Object>
      implements Serializable {
    private static final long serialVersionUID = 1L;

    /** Null in a copy that Java serialisation made, whose values are checked when it fits. */
    private final transient @Nullable Parameter<?> row;

    Check(Parameter<?> row) {
      this.row = row;
    }

    @Override
    public Object apply(@Nullable T value) {
      Parameter<?> known = row;
      if (known != null) {
        if (value == null) {
          throw new BadInputException(known.camelName() + " is null; clear it to get the default");
        }
        String text = StageLog.translating(() -> known.spell(value));
        if (known.help().startsWith(IDLE) && !text.equals(known.fallback())) {
          StageLog.warnOnce(known.camelName() + " h" + known.help().substring(1));
        }
      }
      return true;
    }
  }

  /** Spark's own takes no check. */
  private static final class Flag extends BooleanParam {
    private static final long serialVersionUID = 1L;
    private final Check<Object> check;

    Flag(String uid, Parameter<?> row) {
      super(uid, row.camelName(), TableParams.doc(row));
      check = new Check<>(row);
    }

    @Override
    public void validate(Object value) {
      Object unused = check.apply(value);
    }
  }

  /** The check of a Param that holds an object. It takes any, and marks the Param's kind. */
  private static final class AnyValue<T> extends scala.runtime.AbstractFunction1<T, Object>
      implements Serializable {
    private static final long serialVersionUID = 1L;
    private final boolean isSaved;

    AnyValue(boolean isSaved) {
      this.isSaved = isSaved;
    }

    @Override
    public Object apply(T value) {
      return true;
    }
  }

  /** Whether a Param of text holds a list. */
  public static boolean isList(Param<?> param) {
    return rowOf(param).filter(row -> row.domain().type() == ListText.class).isPresent();
  }

  /** For a vector or a matrix that may hold infinities. */
  public static <T> Param<T> ofBounds(Params stage, Parameter<?> row, Class<T> type) {
    return ParamConstructor.takesClassTag()
        ? ParamConstructor.make(
            stage.uid(), row.camelName(), row.help(), type, new AnyValue<>(true))
        : new Bounds<>(stage.uid(), row.camelName(), row.help());
  }

  /** Reads infinities where Spark's own code decodes the value, as in a validator's grid. */
  private static final class Bounds<T> extends Param<T> {
    private static final long serialVersionUID = 1L;

    Bounds(String uid, String name, String doc) {
      super(uid, name, doc);
    }

    @Override
    public T jsonDecode(String json) {
      return super.jsonDecode(withInfinities(json));
    }
  }
}
