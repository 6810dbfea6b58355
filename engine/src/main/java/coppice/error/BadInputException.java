package coppice.error;

/** A mistake in the data, a parameter or a file. The message is one line: cause, place, way out. */
public final class BadInputException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  /** Control characters, which quoted data may bring, become spaces. */
  public BadInputException(String message) {
    super(message.replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]+", " "));
  }

  /** As {@link #BadInputException(String)}, with the failure that revealed the mistake. */
  public BadInputException(String message, Throwable cause) {
    this(message);
    initCause(cause);
  }
}
