package coppice.local.edit;

import coppice.base.storage.Storage;
import coppice.error.BadInputException;
import coppice.local.file.StoredFile;
import coppice.local.file.TextFile;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

/** Small files of lines, each of which may also be a folder of parts. */
public final class Lines {
  private static final long MOST_BYTES = 1 << 28;

  private Lines() {}

  /** Without the empty lines at the end. */
  public static List<String> read(List<StoredFile.Name> files) {
    List<String> lines = new ArrayList<>();
    for (StoredFile.Name name : files) {
      TextFile file = TextFile.of(name.look());
      if (file.size() > MOST_BYTES) {
        throw new BadInputException(file.name() + " is larger than 256 MB, the limit for a list");
      }
      new String(
              file.head((int) MOST_BYTES)
                  .substring(file.markBytes())
                  .getBytes(StandardCharsets.ISO_8859_1),
              StandardCharsets.UTF_8)
          .lines()
          .forEach(lines::add);
    }
    while (!lines.isEmpty() && lines.get(lines.size() - 1).isBlank()) {
      lines.remove(lines.size() - 1);
    }
    return lines;
  }

  public static Storage.Content of(Iterable<String> lines) {
    return out -> {
      for (String line : lines) {
        out.write((line + "\n").getBytes(StandardCharsets.UTF_8));
      }
    };
  }
}
