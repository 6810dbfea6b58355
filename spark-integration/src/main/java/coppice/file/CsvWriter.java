package coppice.file;

import coppice.base.Numbers;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;

/** Writes CSV as in RFC 4180, in UTF-8 with LF line ends. */
public final class CsvWriter {
  private final Writer out;
  private final boolean rawText;
  private boolean lineStarted;

  /**
   * Unless {@code rawText}, text that a spreadsheet would run as a formula gets an apostrophe in
   * front.
   */
  public CsvWriter(OutputStream out, boolean rawText) {
    this.out = new BufferedWriter(new OutputStreamWriter(out, StandardCharsets.UTF_8), 1 << 16);
    this.rawText = rawText;
  }

  public void text(String text) throws IOException {
    boolean formula =
        !rawText
            && text.length() > 1
            && "=+-@\t\r".indexOf(text.charAt(0)) >= 0
            && Double.isNaN(Numbers.parse(text));
    String safe = formula ? "'" + text : text;
    boolean plain =
        safe.chars()
            .noneMatch(
                c -> c == ',' || c == '"' || c == '\n' || c == '\r' || c == ';' || c == '\t');
    field(plain ? safe : '"' + safe.replace("\"", "\"\"") + '"');
  }

  public void number(double number) throws IOException {
    field(Numbers.text(number));
  }

  private void field(String field) throws IOException {
    if (lineStarted) {
      out.write(',');
    }
    out.write(field);
    lineStarted = true;
  }

  public void endLine() throws IOException {
    out.write('\n');
    lineStarted = false;
  }

  public void flush() throws IOException {
    out.flush();
  }
}
