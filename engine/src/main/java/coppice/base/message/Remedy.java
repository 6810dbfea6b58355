package coppice.base.message;

/**
 * Advice in a message that each front end gives in its own terms. The text is for a caller of the
 * Java API; a front end finds it in the message and replaces it.
 */
public enum Remedy {
  DATE_ORDER("convert it to dates, or declare it categorical"),
  GROUPS("give each row its group"),
  VALIDATION("give a validation table"),
  SKIP_LABELS("the parameter skip_invalid_labels");

  private final String text;

  Remedy(String text) {
    this.text = text;
  }

  public String text() {
    return text;
  }
}
