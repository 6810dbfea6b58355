package coppice.spark.stage;

import coppice.base.message.Remedy;
import coppice.error.BadInputException;
import coppice.fit.parameter.Parameter;
import coppice.model.RoundMetrics;
import coppice.training.RoundListener;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A fit's notes in Spark's log, and the engine's messages in the names that a stage has. */
public final class StageLog implements RoundListener {
  private static final Logger LOG = LoggerFactory.getLogger("coppice.spark");

  /** Bounded by the number of Params. */
  private static final Set<String> WARNED = ConcurrentHashMap.newKeySet();

  /** Quoted text, which is the user's, or a name with underscores. */
  private static final Pattern NAME = Pattern.compile("(?<!\\w)'[^']*'|\\b[a-z]+(_[a-z]+)+\\b");

  private static final Map<Remedy, String> REMEDIES =
      Map.of(
          Remedy.DATE_ORDER, "convert it with to_date, or name it in categoricalCols",
          Remedy.VALIDATION, "give evalDataset, validationIndicatorCol",
          Remedy.GROUPS, "name their column with the groupCol of a CoppiceRanker",
          Remedy.SKIP_LABELS, "skip_invalid_labels");

  private static final RoundListener NOBODY = (metrics, lastRound) -> true;
  private static final ThreadLocal<RoundListener> FOLLOWER = ThreadLocal.withInitial(() -> NOBODY);

  private final RoundListener follower = FOLLOWER.get();
  private final List<String> warnings = new CopyOnWriteArrayList<>();
  private final String uid;
  private final boolean silent;
  private final RoundListener own;

  StageLog(Settings settings) {
    uid = settings.stage().uid();
    silent = settings.find("silent", Integer.class).orElse(0) == 1;
    own = settings.find("listener", RoundListener.class).orElse(NOBODY);
  }

  /** Lets a listener follow this thread's fits and warnings, of any stage, without a Param. */
  public static <T> T following(RoundListener listener, Supplier<T> fits) {
    RoundListener before = FOLLOWER.get();
    FOLLOWER.set(listener);
    try {
      return fits.get();
    } finally {
      FOLLOWER.set(before);
    }
  }

  static RoundListener follower() {
    return FOLLOWER.get();
  }

  /** Warns the first time in this JVM, since Spark sets a Param again for every copy of a stage. */
  static void warnOnce(String line) {
    if (WARNED.add(line)) {
      warning(line);
    }
  }

  public static void warning(String line) {
    LOG.warn(line);
    FOLLOWER.get().warn(line);
  }

  static String inStageTerms(String message) {
    String text = message;
    for (Map.Entry<Remedy, String> remedy : REMEDIES.entrySet()) {
      text = text.replace(remedy.getKey().text(), remedy.getValue());
    }
    return NAME.matcher(text)
        .replaceAll(
            name ->
                Matcher.quoteReplacement(
                    name.group(1) == null || name.group().equals("gradient_based")
                        ? name.group()
                        : Parameter.camel(name.group())));
  }

  static <T> T translating(Supplier<T> work) {
    try {
      return work.get();
    } catch (BadInputException e) {
      String translated = inStageTerms(String.valueOf(e.getMessage()));
      throw translated.equals(e.getMessage()) ? e : new BadInputException(translated, e);
    }
  }

  @Override
  public boolean afterRound(RoundMetrics metrics, int lastRound) {
    if (!silent && (metrics.round() % 10 == 0 || metrics.round() == lastRound)) {
      LOG.info(
          "{}: round {} of {}, training {}, validation {}",
          uid,
          metrics.round(),
          lastRound,
          metrics.training(),
          metrics.validation());
    }
    return follower.afterRound(metrics, lastRound) && own.afterRound(metrics, lastRound);
  }

  @Override
  public void searching(String line) {
    if (!silent) {
      LOG.info("{}: {}", uid, line);
    }
    follower.searching(line);
    own.searching(line);
  }

  @Override
  public void note(String line) {
    if (!silent) {
      LOG.info("{}: {}", uid, inStageTerms(line));
    }
    follower.note(inStageTerms(line));
    own.note(inStageTerms(line));
  }

  @Override
  public void warn(String line) {
    LOG.warn("{}: {}", uid, inStageTerms(line));
    warnings.add(inStageTerms(line));
    follower.warn(inStageTerms(line));
    own.warn(inStageTerms(line));
  }

  /** The warnings so far. */
  List<String> warnings() {
    return List.copyOf(warnings);
  }
}
