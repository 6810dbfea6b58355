package coppice.serve.importer;

/** A file that may well be whole, but that Coppice does not take. The message follows its name. */
final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1L;

  Refusal(String message) {
    super(message);
  }
}
