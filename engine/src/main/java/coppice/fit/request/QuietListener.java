package coppice.fit.request;

import coppice.model.RoundMetrics;
import coppice.training.RoundListener;
import java.util.HashSet;
import java.util.Set;

/**
 * Says each line once, since a fit may start again on a pinned input, and folds have much in
 * common.
 */
public final class QuietListener implements RoundListener {
  /** Says nothing at all. */
  public static final RoundListener SILENT =
      new RoundListener() {
        @Override
        public boolean afterRound(RoundMetrics metrics, int lastRound) {
          return true;
        }

        @Override
        public void note(String line) {}
      };

  private final RoundListener listener;
  private final boolean reportsRounds;
  private final Set<String> said = new HashSet<>();

  public QuietListener(RoundListener listener, boolean reportsRounds) {
    this.listener = listener;
    this.reportsRounds = reportsRounds;
  }

  @Override
  public boolean afterRound(RoundMetrics metrics, int lastRound) {
    return !reportsRounds || listener.afterRound(metrics, lastRound);
  }

  @Override
  public void searching(String line) {
    listener.searching(line);
  }

  @Override
  public void note(String line) {
    if (said.add(line)) {
      listener.note(line);
    }
  }

  @Override
  public void warn(String line) {
    if (said.add(line)) {
      listener.warn(line);
    }
  }
}
