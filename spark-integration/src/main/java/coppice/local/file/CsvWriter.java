package coppice.local.file;

import coppice.read.notation.WrittenNumber;
import coppice.read.value.Numbers;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** Writes CSV as in RFC 4180, in UTF-8 with LF line ends. */
public final class CsvWriter {
  private final Writer out;
  private final String guard;
  private final char separator;
  private boolean lineStarted;

  /** {@code guard} is put before text that a spreadsheet would run as a formula. */
  public CsvWriter(OutputStream out, String guard, char separator) {
    this.separator = separator;
    this.out = new BufferedWriter(new OutputStreamWriter(out, StandardCharsets.UTF_8), 1 << 16);
    this.guard = guard;
  }

  /** Writes a line of numbers and text. */
  public CsvWriter line(List<?> values) throws IOException {
    for (Object value : values) {
      if (value instanceof Double number) {
        field(Numbers.text(number));
      } else {
        text(value.toString());
      }
    }
    out.write('\n');
    lineStarted = false;
    return this;
  }

  private void text(String text) throws IOException {
    boolean formula =
        !guard.isEmpty()
            && text.length() > 1
            && "=+-@\t\r".indexOf(text.charAt(0)) >= 0
            && Double.isNaN(Numbers.parse(text))
            && Double.isNaN(WrittenNumber.parseCommon(text, true))
            && Double.isNaN(WrittenNumber.parseCommon(text, false));
    String safe = formula ? guard + text : text;
    boolean plain =
        safe.chars()
            .noneMatch(
                c ->
                    c == separator
                        || c == ','
                        || c == '"'
                        || c == '\n'
                        || c == '\r'
                        || c == ';'
                        || c == '\t');
    field(plain ? safe : '"' + safe.replace("\"", "\"\"") + '"');
  }

  private void field(String field) throws IOException {
    if (lineStarted) {
      out.write(separator);
    }
    out.write(field);
    lineStarted = true;
  }

  public void flush() throws IOException {
    out.flush();
  }
}
