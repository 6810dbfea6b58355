package coppice.training;

import coppice.base.message.Log;
import coppice.model.RoundMetrics;

/** Follows a fit, on the thread that started it. */
@FunctionalInterface
public interface RoundListener {
  /**
   * Called after each round.
   *
   * @param metrics what the round reached
   * @param lastRound the round at which the fit will end unless it stops early
   * @return false to end the fit with the rounds done so far
   */
  boolean afterRound(RoundMetrics metrics, int lastRound);

  /**
   * Called every ten rounds of the automatic mode's search, which comes before the first {@link
   * #afterRound}, with a line that takes the place of the last.
   */
  default void searching(String line) {}

  /**
   * Called with a line about something that the fit found, chose or left out. By default it goes to
   * the {@link System.Logger} "coppice", at the level DEBUG.
   */
  default void note(String line) {
    Log.note(line);
  }

  /**
   * Called with a line about something that the user should act on; by default it is a {@link
   * #note} if the listener takes those, and else a WARNING in the log.
   */
  default void warn(String line) {
    try {
      if (getClass().getMethod("note", String.class).getDeclaringClass() == RoundListener.class) {
        Log.warn(line);
      } else {
        note(line);
      }
    } catch (NoSuchMethodException shrunk) { // A tool has renamed the methods.
      Log.warn(line);
    }
  }
}
