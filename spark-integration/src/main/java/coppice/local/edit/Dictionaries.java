package coppice.local.edit;

import static java.util.Objects.requireNonNull;

import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.fit.binning.BinLimits;
import coppice.fit.binning.BinPlanner;
import coppice.fit.binning.BinScheme;
import coppice.fit.binning.Profile;
import coppice.fit.binning.RowScan;
import coppice.fit.dataset.Input;
import coppice.fit.dataset.OneVersion;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import coppice.model.Dialect;
import coppice.read.value.Numbers;
import coppice.table.Header;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The categories of a table by descending frequency, and the cuts of its numbers, in a folder:
 * {@code NAME_index.txt} has lines of a value, a tab and its id, and {@code NAME_quantiles.txt} a
 * cut on each.
 */
public final class Dictionaries implements Serializable {
  private static final long serialVersionUID = 1L;

  /** By the feature's name. */
  private final Map<String, List<String>> values = new LinkedHashMap<>();

  private final Map<String, Map<String, Integer>> ids = new HashMap<>();
  private final Map<String, double[]> cuts = new LinkedHashMap<>();

  private Dictionaries() {}

  /** Finds them as a fit does. */
  public static Dictionaries of(Input input, Header header, int mostCuts, Consumer<String> notes) {
    Parameters parameters =
        Parameters.of(
            Map.of(
                "max_bin",
                Math.min(ParameterTable.MOST_BINS - 2, mostCuts) + 2,
                "min_cat_count",
                1));
    RowScan.Rules rules = new RowScan.Rules(header, parameters, Dialect.COPPICE);
    BinLimits limits = BinLimits.of(header.features().size(), parameters);
    BinScheme scheme =
        OneVersion.run(
            input,
            header.features().size(),
            notes,
            () ->
                BinPlanner.plan(
                        input.sources(),
                        rules,
                        Profile.of(input.sources(), rules, limits),
                        limits,
                        notes)
                    .scheme());
    Dictionaries found = new Dictionaries();
    for (int f = 0; f < scheme.width(); f++) {
      int feature = f;
      if (scheme.isCategorical(f)) {
        found.put(scheme.features().get(f).name(), scheme.features().get(f).categories());
      } else {
        found.cuts.put(
            scheme.features().get(f).name(),
            IntStream.range(1, scheme.bins(f) - 1)
                .mapToDouble(bin -> scheme.threshold(feature, bin))
                .toArray());
      }
    }
    return found;
  }

  /** Reads the categories of some features. */
  public static Dictionaries read(
      Function<String, List<String>> linesOf, String folder, List<String> features) {
    Dictionaries found = new Dictionaries();
    for (String feature : features) {
      String path = path(folder, feature, "_index.txt");
      List<String> values = new ArrayList<>();
      for (String line : linesOf.apply(path)) {
        if (!line.endsWith("\t" + values.size())) {
          throw new BadInputException(
              path
                  + " line "
                  + (values.size() + 1)
                  + ": expected a value, a tab and the id "
                  + values.size());
        }
        values.add(line.substring(0, line.lastIndexOf('\t')));
      }
      found.put(feature, values);
    }
    return found;
  }

  private void put(String feature, List<String> categories) {
    values.put(feature, categories);
    ids.put(
        feature,
        IntStream.range(0, categories.size())
            .boxed()
            .collect(Collectors.toMap(categories::get, id -> id, (a, b) -> a)));
  }

  /** A name from the data must not lead out of the folder. */
  private static String path(String folder, String feature, String ending) {
    return folder
        + "/"
        + Pattern.compile("[/\\\\:%*?\\p{Cc}]|^[._]")
            .matcher(feature.replaceFirst("\\$$", ""))
            .replaceAll(mark -> String.format(Locale.ROOT, "%%%02X", (int) mark.group().charAt(0)))
        + ending;
  }

  /** {@code writer} gets each file's path and lines. */
  public void write(String folder, BiConsumer<String, List<String>> writer) {
    values.forEach(
        (feature, own) -> {
          if (own.stream().anyMatch(value -> value.contains("\n") || value.contains("\r"))) {
            throw new BadInputException(
                "a category of "
                    + Names.quote(feature)
                    + " has a line break, which a dictionary cannot hold");
          }
        });
    values.forEach(
        (feature, own) ->
            writer.accept(
                path(folder, feature, "_index.txt"),
                IntStream.range(0, own.size()).mapToObj(id -> own.get(id) + "\t" + id).toList()));
    cuts.forEach(
        (feature, own) ->
            writer.accept(
                path(folder, feature, "_quantiles.txt"),
                Arrays.stream(own).mapToObj(Numbers::text).toList()));
  }

  /** A category's id, or -1. */
  public int id(String feature, String category) {
    return requireNonNull(ids.get(feature)).getOrDefault(category, -1);
  }

  public String value(String feature, double id) {
    List<String> own = requireNonNull(values.get(feature));
    if (id != (int) id || id < 0 || id >= own.size()) {
      throw new BadInputException(
          "the dictionary of " + Names.quote(feature) + " has no id " + Numbers.text(id));
    }
    return own.get((int) id);
  }
}
