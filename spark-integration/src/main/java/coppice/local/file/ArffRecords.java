package coppice.local.file;

import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.read.value.Numbers;
import java.util.List;

/** The rows of an ARFF file: values between commas, or {@code {INDEX VALUE, ...}} if sparse. */
final class ArffRecords extends DecodedRecords {
  private final List<String> zeros;

  ArffRecords(Span span, List<String> zeros) {
    super(span);
    this.zeros = zeros;
  }

  @Override
  void decode(int from, int end) {
    ArffWords words = new ArffWords(Cells.text(buffer, from, end));
    if (words.isOver()) {
      return;
    } else if (words.skip('{')) {
      decodeSparse(words);
      return;
    }
    do {
      resize(size + 1);
      setValue(size - 1, words);
    } while (words.skip(',') || !words.isOver());
  }

  private void decodeSparse(ArffWords words) {
    resize(zeros.size());
    while (!words.skip('}')) {
      String word = words.next();
      double index = Numbers.parse(word);
      if (!(index >= 0 && index < size && index == (int) index)) {
        throw new BadInputException(Names.quote(word) + " is not the index of an attribute");
      }
      setValue((int) index, words);
      boolean unused = words.skip(',');
    }
    if (!words.isOver()) {
      throw new BadInputException("the row goes on after its }; weights of rows are not read");
    }
    for (int cell = 0; cell < size; cell++) {
      if (ends[cell] == 0) {
        set(cell, zeros.get(cell), true);
      }
    }
  }

  private void setValue(int cell, ArffWords words) {
    if (words.skip('{')) {
      throw new BadInputException(
          "the row has a weight in braces, which is not read; make it an attribute");
    }
    boolean quoted = words.isAtQuote();
    String value = words.next();
    set(cell, !quoted && value.equals("?") ? "" : value, true);
  }
}
