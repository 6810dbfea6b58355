package coppice.read.notation;

import static org.assertj.core.api.Assertions.assertThat;

import coppice.model.Notation;
import coppice.read.value.Times;
import java.time.Instant;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WrittenValuesTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          2022-09                                                    | 2022-09-01T00:00:00Z
          Sep-22                                                     | 2022-09-01T00:00:00Z
          September 2022                                             | 2022-09-01T00:00:00Z
          09/2022                                                    | 2022-09-01T00:00:00Z
          2022Q3                                                     | 2022-07-01T00:00:00Z
          Wed, 14 Sep 2022 06:25:07 -0700                            | 2022-09-14T13:25:07Z
          2022-09-14 06:25:07 PST                                    | 2022-09-14T14:25:07Z
          2022-09-14 06:25:07.5 Europe/Paris                         | 2022-09-14T04:25:07.5Z
          2022-01-14T06:25+01:00[Europe/Paris]                       | 2022-01-14T05:25:00Z
          Wed Sep 14 06:25:07 CEST 2022                              | 2022-09-14T04:25:07Z
          Sun Sep  4 06:25:07 2022                                   | 2022-09-04T06:25:07Z
          Wed Sep 14 2022 06:25:07 GMT+0200 (Central European Time)  | 2022-09-14T04:25:07Z
          Wednesday, September 14th, 2022 at 6:25 PM                 | 2022-09-14T18:25:00Z
          14SEP2022:06:25:07                                         | 2022-09-14T06:25:07Z
          20220914T062507Z                                           | 2022-09-14T06:25:07Z
          2022年9月14日 06:25                                         | 2022-09-14T06:25:00Z
          2022-09-14 06:25 America/Lima                              | 2022-09-14T11:25:00Z
          """)
  void times(String text, Instant expected) {
    assertThat(WrittenValues.time(text, Notation.PLAIN)).isEqualTo(Times.of(expected));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"2012-13", "Sep 22", "1.2.10", "Room 2022", "2022-02-30", "06:25 XYZ", "Monday"})
  void noTimes(String text) {
    assertThat(WrittenValues.time(text, Notation.PLAIN)).isNaN();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          185.5K         | false | 185500
          $15.4M         | false | 15400000
          -£1.2bn        | false | -1200000000
          (USD 1,200.50) | false | -1200.5
          1.200,50 EUR   | true  | 1200.5
          R$ 12,5        | true  | 12.5
          2,5 Mio. €     | true  | 2500000
          $ -            | false | 0
          - €            | true  | 0
          5m             | false | NaN
          12 kg          | false | NaN
          ABC 12         | false | NaN
          """)
  void amounts(String text, boolean decimalComma, double expected) {
    assertThat((Double) WrittenNumber.parse(text, decimalComma)).isEqualTo((Double) expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          45:10             | 2710
          1:23.5            | 83.5
          26:03:04          | 93784
          -1 days +23:00:00 | -3600
          1 day, 0:00:01    | 86401
          1h 30m            | 5400
          90 min            | 5400
          PT1H30M           | 5400
          5m                | 300
          1990s             | NaN
          2:1               | NaN
          P                 | NaN
          """)
  void durations(String text, double expected) {
    assertThat((Double) WrittenDuration.parse(text)).isEqualTo((Double) expected);
  }
}
