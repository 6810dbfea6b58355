package coppice.local.file;

import coppice.error.BadInputException;
import coppice.read.value.Numbers;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The text files of one table, each with its layout.
 *
 * @param name what to call it in messages
 */
public record TextTable(String name, List<Layout> layouts, LayoutHints hints) {
  /** The layouts of one stored file, and what is said of it. */
  private record Found(List<Layout> layouts, List<String> notes) implements Serializable {}

  /**
   * Finds the layouts. Empty files among several are passed over, and a later file may lack the
   * header. Once one has shown the columns, the others are looked at in parallel.
   */
  public static TextTable of(
      String name,
      List<StoredFile.Name> files,
      LayoutHints.Unpacking unpacking,
      LayoutHints hints,
      Runner runner,
      Consumer<String> notes) {
    List<Layout> layouts = new ArrayList<>();
    for (int next = 0; next < files.size(); ) {
      List<Found> found;
      if (layouts.isEmpty()) {
        found = List.of(find(files.get(next), unpacking, hints, null));
      } else {
        Layout first = layouts.get(0);
        found =
            runner.map(
                "open " + name,
                files.subList(next, files.size()),
                1 << 16,
                file -> find(file, unpacking, hints, first));
      }
      next += found.size();
      found.forEach(own -> layouts.addAll(own.layouts));
      found.forEach(own -> own.notes.forEach(notes));
    }
    TextTable table = new TextTable(name, layouts, hints);
    if (!layouts.isEmpty() && isJson(table.first())) {
      List<String> keys = JsonKeys.of(table, runner);
      table = table.each(layout -> layout.with(new Heading(keys, keys.size(), keys, 0)));
    }
    if (layouts.isEmpty() || (isJson(table.first()) && table.first().names().isEmpty())) {
      throw new BadInputException(name + " has no rows");
    }
    return table;
  }

  private static Found find(
      StoredFile.Name file,
      LayoutHints.Unpacking unpacking,
      LayoutHints hints,
      @Nullable Layout earlier) {
    Found found = new Found(new ArrayList<>(), new ArrayList<>());
    for (TextFile text : unpacking.texts(file.look(), found.notes::add)) {
      Layout first = earlier != null || found.layouts.isEmpty() ? earlier : found.layouts.get(0);
      LayoutFinder.find(text, first == null ? hints : hints.after(first))
          .map(layout -> first == null ? layout : like(first, layout))
          .ifPresent(found.layouts::add);
    }
    return found;
  }

  /**
   * Files whose fields are exactly what lies between tabs. With no names, rows may have any width.
   */
  public static TextTable verbatim(
      String name, List<StoredFile.Name> files, List<String> names, Runner runner) {
    Heading heading = new Heading(names, names.size(), List.of(), 0);
    List<Layout> layouts =
        runner.map(
            "open " + name,
            files,
            1 << 16,
            file -> {
              TextFile text = TextFile.of(file.look());
              Layout.Body body = new Layout.Body(text.markBytes(), 1, Long.MAX_VALUE);
              return new Layout(text, new Syntax.Verbatim(), heading, body, RowRules.STRICT);
            });
    return new TextTable(name, layouts, LayoutHints.expecting(names));
  }

  private static boolean isJson(Layout layout) {
    return layout.syntax() instanceof Syntax.JsonLines;
  }

  private static Layout like(Layout first, Layout later) {
    if (first.isLibsvm() != later.isLibsvm()
        || isJson(first) != isJson(later)
        || (!later.hasHeader() && later.names().size() != first.names().size())) {
      throw new BadInputException(
          later.describe() + " does not have the columns of " + first.describe());
    }
    return later.hasHeader()
        ? later
        : later.with(
            new Heading(
                first.names(), first.heading().named(), List.of(), later.heading().titleLines()));
  }

  public Layout first() {
    return layouts.get(0);
  }

  /** The columns that only later files name. A model must not silently do without them. */
  public List<String> laterColumns() {
    ToIntFunction<String> known = first().finder();
    return layouts.stream()
        .flatMap(
            own ->
                own.names().stream()
                    .limit(own.heading().named())
                    .filter(
                        name ->
                            known.applyAsInt(name) < 0
                                && !own.heading().indexNames().contains(name)))
        .distinct()
        .toList();
  }

  /** Whether some file of it came out of a zip archive, or of a workbook. */
  public boolean hasArchive() {
    return layouts.stream()
        .map(layout -> layout.file().packing())
        .anyMatch(packing -> packing != null && !(packing instanceof Compression));
  }

  TextTable with(List<Layout> others) {
    return new TextTable(name, others, hints);
  }

  private TextTable each(UnaryOperator<Layout> change) {
    return with(layouts.stream().map(change).toList());
  }

  /** This table with its rows of bare separators as rows of missing values. */
  public TextTable keepingEmptyRows() {
    return each(layout -> layout.with(layout.rules().keepingEmptyRows()));
  }

  TextTable quotedBy(Quoting quoting) {
    return each(
        layout ->
            layout.syntax() instanceof Syntax.Delimited own
                ? layout.with(new Syntax.Delimited(own.separator(), quoting))
                : layout);
  }

  /** What was found, for the user. */
  String summary() {
    return name
        + ": "
        + (layouts.size() > 1 ? Numbers.count(layouts.size(), "file") + ", " : "")
        + first().summary();
  }
}
