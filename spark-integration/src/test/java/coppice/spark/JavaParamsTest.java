package coppice.spark;

import static org.assertj.core.api.Assertions.assertThat;

import coppice.fit.parameter.Parameter;
import coppice.fit.parameter.ParameterTable;
import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holds LearnerParams to the table of parameters. With -Dcoppice.writeDocs=true it writes it. */
class JavaParamsTest {
  private static final Path FILE =
      Shell.ROOT.resolve("spark-integration/src/main/java/coppice/spark/LearnerParams.java");

  private static final String HEAD =
      """
      // JavaParamsTest generates this file from ParameterTable.
      package coppice.spark;

      import coppice.fit.parameter.ParameterTable;
      import coppice.spark.stage.TableParams;
      import org.apache.spark.ml.param.BooleanParam;
      import org.apache.spark.ml.param.DoubleParam;
      import org.apache.spark.ml.param.IntParam;
      import org.apache.spark.ml.param.LongParam;
      import org.apache.spark.ml.param.Param;

      /**
       * The parameters of boosting. {@code explainParams} and docs/parameters.md say what each does; a
       * list is text, such as {@code age:1,debt:-1}.
       *
       * @param <T> the stage, which each setter returns
       */
      public interface LearnerParams<T> extends FeatureParams<T> {
      """;

  private static final String METHODS =
      """
        /** The Param {@code $name}. */
        default $param $name() {
          return TableParams.of$Kind(this, ParameterTable.$CONSTANT);
        }

        /** The value of {@link #$name}. */
        default $type get$Name() {
          return $castgetOrDefault($name());
        }

        /** Sets {@link #$name}. */
        default T set$Name($type value) {
          return TableParams.set(this, $name(), value);
        }
      """;

  private static final Map<Class<?>, String> KINDS =
      Map.of(
          Integer.class,
          "Int",
          Long.class,
          "Long",
          Double.class,
          "Double",
          Boolean.class,
          "Boolean");

  @Test
  void everyParameterIsAParam() throws IOException {
    Set<String> inherited =
        Stream.of(FeatureParams.class.getMethods())
            .map(Method::getName)
            .collect(Collectors.toSet());
    String text =
        ParameterTable.all().stream()
            .filter(own -> !inherited.contains(own.camelName()))
            .map(JavaParamsTest::methods)
            .collect(Collectors.joining("\n", HEAD, "}\n"));
    if (Boolean.getBoolean("coppice.writeDocs")) {
      Files.writeString(FILE, text);
    }
    assertThat(FILE).as("run with -Dcoppice.writeDocs=true").hasContent(text);
  }

  private static String methods(Parameter<?> parameter) {
    Class<?> boxed = parameter.domain().type();
    String kind = KINDS.get(boxed);
    String name = parameter.camelName();
    return METHODS
        .replace("$param", kind == null ? "Param<String>" : kind + "Param")
        .replace("$Kind", kind == null ? "Text" : kind)
        .replace("$type", kind == null ? "String" : kind.toLowerCase(Locale.ROOT))
        .replace("$cast", kind == null ? "" : "(" + boxed.getSimpleName() + ") ")
        .replace("$CONSTANT", parameter.name().toUpperCase(Locale.ROOT))
        .replace("$Name", Character.toUpperCase(name.charAt(0)) + name.substring(1))
        .replace("$name", name);
  }
}
