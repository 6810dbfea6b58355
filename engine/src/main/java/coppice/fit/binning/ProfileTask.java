package coppice.fit.binning;

import coppice.base.math.ValueBuckets;
import coppice.fit.execution.Shared;
import coppice.fit.execution.Task;
import coppice.fit.execution.TaskEnvironment;
import coppice.table.Row;
import coppice.table.RowSource;
import java.util.Objects;

/** The first pass over a table. */
record ProfileTask(Shared<RowScan.Rules> rules, BinLimits limits, RowMass mass)
    implements Task<RowSource, Profile> {
  @Override
  public String name() {
    return "sketch";
  }

  @Override
  public Profile run(RowSource source, TaskEnvironment environment) {
    RowScan.Rules table = rules.get();
    Profile profile = new Profile(limits.features());

    int capacity = limits.sketchCapacity();
    ValueBuffers sink =
        new ValueBuffers(
            table.values,
            profile.entries,
            capacity > 0,
            new Sketches(profile, capacity, new ValueBuckets.Window()));
    RowScan.forEach(
        source,
        table,
        row -> {
          long values = table.hash.ignoringEmptyText(row);
          long hash = table.hash.withEmptyText(values, row);
          profile.formerFingerprint += values;
          profile.fingerprint += hash;
          profile.commonRows.add(hash, profile.largestPart++);
          profile.groupedRows += row.hasGroup() ? 1 : 0;
          profile.rowsWithBaseMargin += row.baseMargin().length > 0 ? 1 : 0;
          profile.hasZeroWeights |= row.weight() == 0;
          if (!table.profiles(row, hash)) {
            profile.validationRows++;
          } else {
            profile.rows++;
            profile.labels.add(row);
            profile.sample.add(row, hash);
            boolean marked = row.labelText() == null && table.missing.matches(row.label());
            profile.markedLabels += marked ? 1 : 0;
            sink.excess = weigh(row, table, profile);
            sink.add(row);
          }
        });
    sink.flush();
    return profile;
  }

  /** Feeds a profile's sketches. */
  private record Sketches(Profile profile, int capacity, ValueBuckets.Window window)
      implements ValueBuffers.Target {
    @Override
    public void numbers(int feature, double[] values, long[] excesses, int count) {
      ValueBuckets sketch =
          Objects.requireNonNullElseGet(
              profile.sketches[feature], () -> new ValueBuckets(capacity));
      profile.sketches[feature] = sketch;
      if (excesses.length == 0) {
        sketch.count(values, count, window);
      }
      for (int i = 0; excesses.length > 0 && i < count; i++) {
        sketch.add(values[i], 1, excesses[i]);
      }
    }

    @Override
    public void level(int feature, String level) {
      LevelCounts levels = profile.levels[feature];
      if (levels == null) {
        levels = new LevelCounts();
        profile.levels[feature] = levels;
      }
      levels.add(level, 1);
      profile.characters += level.length();
    }
  }

  /** Returns the row's {@link RowMass#excess}. */
  private long weigh(Row row, RowScan.Rules table, Profile profile) {
    profile.lightest = Math.min(profile.lightest, row.weight());
    profile.heaviest = Math.max(profile.heaviest, row.weight());
    if (row.weight() == 0) {
      profile.weightless++;
    } else if (row.weight() != 1) {
      profile.extraWeight.add(row.weight());
      profile.extraWeight.add(-1);
    }
    long excess = mass.excess(row.weight());
    if (excess != 0) {
      if (profile.entryExcess.length == 0) {
        profile.entryExcess = new long[profile.entries.length];
      }
      profile.excess += excess;
      table.values.addToEntries(row, excess, profile.entryExcess);
    }
    return excess;
  }

  @Override
  public Profile merge(Profile a, Profile b) {
    return a.add(b);
  }

  @Override
  public long resultBytes() {
    long categorical =
        rules.get().header.features().stream()
            .filter(column -> column.type().isCategorical())
            .count();
    return 32L * limits.features() * limits.sketchCapacity()
        + 32L * categorical * LevelCounts.CAPACITY
        + RowSample.bytes(limits.features())
        + CommonRows.BYTES;
  }
}
