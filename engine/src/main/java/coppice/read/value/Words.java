package coppice.read.value;

import java.text.Normalizer;
import java.util.function.Consumer;

/**
 * Splits free text into words, as docs/model-format.md specifies. Stored models depend on every
 * detail. The ranges are written out, since a JDK's own tables change with its version of Unicode.
 */
public final class Words {
  /** Each of these has the first and the last code point of some ranges, ascending. */
  private static final int[] SPACES = {
    0, 0x20, 0x7F, 0xA0, 0x2000, 0x200B, 0x2028, 0x202F, 0x205F, 0x206F, 0x3000, 0x3000, 0xFE00,
    0xFE0F, 0xFEFF, 0xFEFF
  };

  private static final int[] MARKS = {
    0x21, 0x2F, 0x3A, 0x40, 0x5B, 0x60, 0x7B, 0x7E, 0xA1, 0xBF, 0xD7, 0xD7, 0xF7, 0xF7, 0x60C,
    0x60C, 0x61B, 0x61F, 0x6D4, 0x6D4, 0x964, 0x965, 0x2010, 0x2BFF, 0x3001, 0x303F, 0xFF01, 0xFF0F,
    0xFF1A, 0xFF20, 0x1F000, 0x1FAFF
  };

  /** Thai, Lao, Tibetan, Burmese, Khmer, kana and the Han characters. */
  private static final int[] UNSPACED = {
    0xE00, 0x109F, 0x1780, 0x17FF, 0x3040, 0x30FF, 0x3400, 0x9FFF, 0xF900, 0xFAFF, 0xFF66, 0xFF9F,
    0x20000, 0x3FFFF
  };

  /** Latin, Greek, Cyrillic and Armenian. */
  private static final int[] CASED = {0, 0x58F, 0x1E00, 0x1FFF};

  private Words() {}

  /**
   * Gives each run of letters and digits in lower case, and each mark or symbol alone. A script
   * without spaces gives each character, and each two that are neighbours.
   */
  public static void split(String given, Consumer<String> words) {
    String text = Normalizer.normalize(given, Normalizer.Form.NFC);
    StringBuilder run = new StringBuilder();
    int neighbour = -1;
    for (int at = 0; at <= text.length(); ) {
      int point = at < text.length() ? text.codePointAt(at) : ' ';
      int end = at + Character.charCount(point);
      boolean unspaced = isIn(UNSPACED, point);
      boolean space = isIn(SPACES, point);
      if (!unspaced && !space && !isIn(MARKS, point)) {
        appendFolded(point, run);
      } else {
        if (!run.isEmpty()) {
          words.accept(run.toString());
          run.setLength(0);
        }
        if (!space) {
          words.accept(text.substring(at, end));
        }
        if (unspaced && neighbour >= 0) {
          words.accept(text.substring(neighbour, end));
        }
      }
      neighbour = unspaced ? at : -1;
      at = end;
    }
  }

  /**
   * Appends a letter in lower case. The final sigma, the dotless i and the sharp s become what
   * their capitals do.
   */
  private static void appendFolded(int point, StringBuilder run) {
    int lower = isIn(CASED, point) ? Character.toLowerCase(point) : point;
    switch (lower) {
      case 0x3C2 -> run.appendCodePoint(0x3C3);
      case 0x131 -> run.append('i');
      case 0xDF -> run.append("ss");
      default -> run.appendCodePoint(lower);
    }
  }

  /** Whether a word of {@link #split} is a mark or a symbol. */
  public static boolean isMark(String word) {
    return isIn(MARKS, word.codePointAt(0));
  }

  private static boolean isIn(int[] ranges, int point) {
    int at = 0;
    while (at < ranges.length && point > ranges[at + 1]) {
      at += 2;
    }
    return at < ranges.length && point >= ranges[at];
  }
}
