package coppice.spark.bridge;

import coppice.error.BadInputException;
import coppice.fit.parameter.Parameter;
import coppice.model.RoundMetrics;
import coppice.spark.CoppiceClassifier;
import coppice.spark.CoppiceLogit;
import coppice.spark.CoppiceRanker;
import coppice.spark.stage.StageLog;
import coppice.training.RoundListener;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;
import org.apache.spark.sql.AnalysisException;
import org.jspecify.annotations.Nullable;

/**
 * The outcome of a call from R, as three elements: its value, its warnings, and the line that names
 * a user's mistake, which is empty if there was none. sparklyr would show a mistake as a stack
 * trace, and leave a warning in Spark's log.
 */
final class RAnswer {
  private static final int MOST_CAUSES = 20;

  /** Quoted text, which is the user's, or a name in camel case. */
  private static final Pattern NAME = Pattern.compile("(?<!\\w)'[^']*'|\\b\\w+[A-Z]\\w+\\b");

  private static final Set<String> PARAMS =
      Stream.<Params>of(new CoppiceClassifier(), new CoppiceRanker(), new CoppiceLogit())
          .flatMap(stage -> Stream.of(stage.params()))
          .map(Param::name)
          .collect(Collectors.toSet());

  private RAnswer() {}

  static Object[] of(Supplier<Object> call) {
    List<String> warnings = new ArrayList<>();
    RoundListener listener =
        new RoundListener() {
          @Override
          public boolean afterRound(RoundMetrics metrics, int lastRound) {
            return true;
          }

          @Override
          public void warn(String line) {
            warnings.add(inRTerms(line));
          }
        };
    try {
      Object value = StageLog.following(listener, call);
      return new Object[] {value, warnings.toArray(String[]::new), ""};
    } catch (Exception e) { // Scala throws checked ones without declaring them.
      Optional<Object[]> mistake = ofMistake(e);
      if (mistake.isEmpty()) {
        throw e;
      }
      return mistake.get();
    }
  }

  /** Empty unless the failure or one of its causes is about the user's input. */
  static Optional<Object[]> ofMistake(Throwable failure) {
    return Stream.<@Nullable Throwable>iterate(
            failure, Objects::nonNull, cause -> Objects.requireNonNull(cause).getCause())
        .limit(MOST_CAUSES)
        .filter(
            cause ->
                cause instanceof BadInputException
                    || cause instanceof IllegalArgumentException
                    || cause instanceof AnalysisException)
        .flatMap(cause -> String.valueOf(Objects.requireNonNull(cause).getMessage()).lines())
        .findFirst()
        .map(line -> new Object[] {"", new String[0], inRTerms(line)});
  }

  /** A message about a stage, with the names of R's functions and arguments. */
  static String inRTerms(String message) {
    return NAME.matcher(message.replace("explainParams lists", "the function's help lists"))
        .replaceAll(name -> Matcher.quoteReplacement(inR(name.group())));
  }

  private static String inR(String name) {
    return PARAMS.contains(name) || name.matches("Coppice(Classifier|Regressor|Ranker|Logit)")
        ? Parameter.plain(name)
        : name;
  }
}
