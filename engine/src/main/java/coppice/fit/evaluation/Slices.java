package coppice.fit.evaluation;

import coppice.error.BadInputException;
import coppice.fit.binning.RowScan;
import coppice.fit.dataset.Input;
import coppice.fit.dataset.RowScores;
import coppice.fit.execution.Shared;
import coppice.fit.execution.Task;
import coppice.fit.execution.TaskEnvironment;
import coppice.read.value.Numbers;
import coppice.table.RowSource;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;

/** Finds the values of {@link Row#slice()} in a table. */
record Slices(Shared<RowScan.Rules> rules) implements Task<RowSource, TreeSet<String>> {
  private static final int MOST = 1000;

  /** In order, as numbers if all are, and with the missing one last. */
  static List<String> of(Input input, RowScan.Rules rules) {
    try (Shared<RowScan.Rules> shared = input.sources().share(rules)) {
      Set<String> found = input.sources().run(new Slices(shared));
      if (found.size() > MOST) {
        throw new BadInputException(
            "the column to slice by has more than "
                + Numbers.count(MOST, "distinct value")
                + "; make a column of ranges of it");
      }
      boolean numeric =
          found.stream()
              .allMatch(
                  own -> own.equals(RowScores.MISSING_SLICE) || !Double.isNaN(Numbers.parse(own)));
      return found.stream()
          .sorted(
              Comparator.comparing((String own) -> own.equals(RowScores.MISSING_SLICE))
                  .thenComparingDouble(own -> numeric ? Numbers.parse(own) : 0))
          .toList();
    }
  }

  @Override
  public String name() {
    return "slices";
  }

  @Override
  public TreeSet<String> run(RowSource source, TaskEnvironment environment) {
    TreeSet<String> found = new TreeSet<>();
    long unused =
        RowScan.forEach(
            source,
            rules.get(),
            row -> {
              if (found.size() <= MOST) {
                found.add(Objects.requireNonNullElse(row.slice(), RowScores.MISSING_SLICE));
              }
            });
    return found;
  }

  @Override
  public TreeSet<String> merge(TreeSet<String> a, TreeSet<String> b) {
    b.stream().takeWhile(own -> a.size() <= MOST).forEach(a::add);
    return a;
  }

  @Override
  public long resultBytes() {
    return 100L * MOST;
  }
}
