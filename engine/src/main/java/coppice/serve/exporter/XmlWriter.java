package coppice.serve.exporter;

import coppice.base.message.Names;
import coppice.error.BadInputException;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;

/** Writes XML in UTF-8, an element to a line. Text stays text, line breaks included. */
final class XmlWriter {
  /** Writes the inside of an element. */
  interface Content {
    void write() throws IOException;
  }

  private final Writer out;

  XmlWriter(OutputStream stream) throws IOException {
    out = new BufferedWriter(new OutputStreamWriter(stream, StandardCharsets.UTF_8));
    out.write("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
  }

  /** The attributes are names and values in turn. */
  void empty(String name, String... attributes) throws IOException {
    tag(name, attributes, "/>\n");
  }

  void open(String name, String... attributes) throws IOException {
    tag(name, attributes, ">\n");
  }

  void close(String name) throws IOException {
    out.write("</" + name + ">\n");
  }

  void element(String name, List<String> attributes, Content content) throws IOException {
    open(name, attributes.toArray(String[]::new));
    content.write();
    close(name);
  }

  void text(String name, String text, String... attributes) throws IOException {
    tag(name, attributes, ">");
    escaped(text);
    close(name);
  }

  void flush() throws IOException {
    out.flush();
  }

  private void tag(String name, String[] attributes, String end) throws IOException {
    out.write("<" + name);
    for (int i = 0; i < attributes.length; i += 2) {
      out.write(" " + attributes[i] + "=\"");
      escaped(attributes[i + 1]);
      out.write('"');
    }
    out.write(end);
  }

  private void escaped(String text) throws IOException {
    for (int i = 0; i < text.length(); i += Character.charCount(text.codePointAt(i))) {
      int c = text.codePointAt(i);
      switch (c) {
        case '<' -> out.write("&lt;");
        case '>' -> out.write("&gt;");
        case '&' -> out.write("&amp;");
        case '"' -> out.write("&quot;");
        case '\t', '\n', '\r' -> out.write("&#" + c + ";");
        default -> {
          if (c < ' '
              || c == 0xFFFE
              || c == 0xFFFF
              || Character.getType(c) == Character.SURROGATE) {
            throw new BadInputException(
                String.format(
                    Locale.ROOT,
                    "XML cannot hold the character U+%04X in %s; export to ONNX",
                    c,
                    Names.quote(text)));
          }
          out.write(Character.toChars(c));
        }
      }
    }
  }
}
