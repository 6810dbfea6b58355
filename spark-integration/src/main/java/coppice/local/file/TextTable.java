package coppice.local.file;

import coppice.error.BadInputException;
import coppice.value.Numbers;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * The text files of one table, each with its layout.
 *
 * @param name what to call it in messages
 */
public record TextTable(String name, List<Layout> layouts, LayoutHints hints) {
  /**
   * Finds the layouts. Empty files among several are passed over, and a later file may lack the
   * header.
   */
  public static TextTable of(String name, List<TextFile> files, LayoutHints hints, Runner runner) {
    List<Layout> layouts = new ArrayList<>();
    for (TextFile file : files) {
      Layout first = layouts.isEmpty() ? null : layouts.get(0);
      LayoutFinder.find(file, first == null ? hints : hints.after(first))
          .map(layout -> first == null ? layout : like(first, layout))
          .ifPresent(layouts::add);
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

  /**
   * Files whose fields are exactly what lies between tabs. With no names, rows may have any width.
   */
  public static TextTable verbatim(String name, List<TextFile> files, List<String> names) {
    return new TextTable(
        name,
        files.stream()
            .map(
                file ->
                    new Layout(
                        file,
                        new Syntax.Verbatim(),
                        new Heading(names, names.size(), List.of(), 0),
                        new Layout.Body(file.markBytes(), 1, Long.MAX_VALUE),
                        RowRules.STRICT))
            .toList(),
        LayoutHints.expecting(names));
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
