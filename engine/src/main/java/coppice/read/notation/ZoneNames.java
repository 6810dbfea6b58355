package coppice.read.notation;

import java.time.DateTimeException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Time zones by an offset, a common abbreviation, or a region such as Europe/Paris. */
final class ZoneNames {
  private static final Pattern OFFSET =
      Pattern.compile("(?i)(?:Z|UTC?|GMT)?(?:([+-])(\\d\\d?):?(\\d\\d)?)?");

  /** CST is America's and IST is India's. */
  private static final Map<String, ZoneOffset> ABBREVIATIONS = new HashMap<>();

  static {
    String byOffset =
        "-10 HST,-09 AKST,-08 PST AKDT,-07 MST PDT,-06 CST MDT,-05 EST CDT,-04 EDT AST,-03 ADT BRT,"
            + "+00 WET,+01 CET BST WEST WAT MEZ,+02 EET CEST SAST MESZ,+03 EEST MSK EAT,+05:30 IST,"
            + "+07 ICT WIB,+08 HKT SGT AWST,+09 JST KST,+09:30 ACST,+10 AEST,+10:30 ACDT,+11 AEDT,"
            + "+12 NZST,+13 NZDT";
    for (String group : byOffset.split(",", -1)) {
      String[] words = group.split(" ", -1);
      for (int w = 1; w < words.length; w++) {
        ABBREVIATIONS.put(words[w], ZoneOffset.of(words[0]));
      }
    }
  }

  private ZoneNames() {}

  /** UTC for the empty text, and null for one that is no zone. */
  static @Nullable ZoneId find(String text) {
    Matcher offset = OFFSET.matcher(text);
    try {
      if (!offset.matches()) {
        return text.contains("/") ? ZoneId.of(text) : ABBREVIATIONS.get(text);
      } else if (offset.group(1) == null) {
        return ZoneOffset.UTC;
      }
      int minutes =
          60 * Integer.parseInt(offset.group(2))
              + (offset.group(3) == null ? 0 : Integer.parseInt(offset.group(3)));
      return ZoneOffset.ofTotalSeconds((offset.group(1).equals("-") ? -60 : 60) * minutes);
    } catch (DateTimeException unknown) {
      return null;
    }
  }
}
