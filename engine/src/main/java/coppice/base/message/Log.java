package coppice.base.message;

import java.lang.System.Logger.Level;

/** Where lines go that no caller has asked for: the JDK's logger "coppice". */
public final class Log {
  private static final System.Logger LOGGER = System.getLogger("coppice");

  private Log() {}

  /** Below the level that loggers show by default. */
  public static void note(String line) {
    LOGGER.log(Level.DEBUG, line);
  }

  public static void warn(String line) {
    LOGGER.log(Level.WARNING, line);
  }
}
