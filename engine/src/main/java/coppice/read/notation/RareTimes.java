package coppice.read.notation;

import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Rewrites the rarer forms of a time as one of the common forms of {@link WrittenTime}. */
final class RareTimes {
  private static final String MONTH = "([A-Za-z]{3,9})\\.?";
  private static final String CLOCK = "(\\d\\d?:[\\d:.]+)";

  /** Each is applied to what those before it have left. */
  private static final List<Map.Entry<Pattern, String>> RULES =
      List.of(
          // Wed, 14 Sep 2022 06:25:07 GMT
          rule("(?i)^(mon|tue|wed|thu|fri|sat|sun)[a-z]{0,6}\\.?,? ", ""),
          // ...+02:00[Europe/Paris] and ...GMT+0200 (Central European Summer Time)
          rule("(?<=\\d|Z)(\\[.*]| \\(.*\\))$", ""),
          // September 14th, 2022 at 6:25 PM
          rule("(?<=\\d)(st|nd|rd|th)\\b( of)?| at(?= \\d)", ""),
          // 2022年09月14日 and 2022年9月
          rule("^(\\d{4})[年년] ?(\\d\\d?)[月월] ?(\\d\\d?)[日일] ?", "$1-$2-$3 "),
          rule("^(\\d{4})[年년] ?(\\d\\d?)[月월]$", "$1-$2-01"),
          // Sep 14 06:25:07 UTC 2022
          rule("^" + MONTH + " +(\\d\\d?) " + CLOCK + "( \\S+)? (\\d{4})$", "$1 $2 $5 $3$4"),
          // 14/Sep/2022:06:25:07 and 14SEP2022:06:25:07
          rule("^(\\d\\d?)/?([A-Za-z]{3})/?(\\d{4}|\\d\\d)(:| |$)", "$1 $2 $3 "),
          // 20220914T062507
          rule("^(\\d{4})(\\d\\d)(\\d\\d)[T ](\\d\\d):?(\\d\\d):?(\\d\\d)", "$1-$2-$3 $4:$5:$6"),
          // 2022-Sep-14
          rule("^(\\d{4})[-/ ]" + MONTH + "[-/ ](\\d\\d?)\\b", "$3 $2 $1"),
          // A month is its first day: 2022-09, 2022M09, 09/2022, Sep-22, September 2022, 2022 Sep
          rule("^((?:18|19|20)\\d\\d)[-/M](\\d\\d)$", "$1-$2-01"),
          rule("^(\\d\\d?)[-/]((?:18|19|20)\\d\\d)$", "$2-$1-01"),
          rule("^" + MONTH + "(?:,? |[-/])?(\\d{4})$", "1 $1 $2"),
          rule("^" + MONTH + "(?:-| ?')(\\d\\d)$", "1 $1 $2"),
          rule("^(\\d{4})[-/ ]" + MONTH + "$", "1 $2 $1"),
          rule("^(Q[1-4])[- /](\\d{4})$", "$2$1"));

  private static final Pattern QUARTER = Pattern.compile("(\\d{4})[- ]?Q([1-4])");

  private RareTimes() {}

  private static Map.Entry<Pattern, String> rule(String from, String to) {
    return Map.entry(Pattern.compile(from), to);
  }

  static String rewrite(String text) {
    String common = text;
    for (Map.Entry<Pattern, String> rule : RULES) {
      common = rule.getKey().matcher(common).replaceAll(rule.getValue());
    }
    Matcher quarter = QUARTER.matcher(common);
    return quarter.matches()
        ? quarter.group(1) + "-" + (3 * Integer.parseInt(quarter.group(2)) - 2) + "-01"
        : common.strip();
  }
}
