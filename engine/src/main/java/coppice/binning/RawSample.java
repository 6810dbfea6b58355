package coppice.binning;

import coppice.execution.Partitions;
import coppice.execution.Shared;
import coppice.execution.Task;
import coppice.execution.TaskEnvironment;
import coppice.math.Hash;
import coppice.model.FeatureType;
import coppice.table.Row;
import coppice.table.RowSource;
import coppice.value.Numbers;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;

/**
 * Some columns of about so many training rows, as text, to choose derived features from. A row is
 * in or out by its hash, so any order and any partitions give the same; its copies count once.
 */
final class RawSample implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int ROWS = 20_000;

  /** The most characters of all the cells together; each is cut off at an equal part. */
  private static final int CHARACTERS = 1 << 25;

  /** By hash; a missing cell is empty. */
  private final TreeMap<Long, String[]> rows = new TreeMap<>();

  private long fingerprint;

  private RawSample() {}

  /** By row, the cells of {@code columns}, which ascend. */
  static List<String[]> of(
      Partitions<RowSource> sources, RowScan.Rules rules, Profile profile, int[] columns) {
    double share = Math.min(1, ROWS / (double) profile.rows);
    int longest = (int) (CHARACTERS / Math.min(ROWS, profile.rows) / columns.length);
    try (Shared<RowScan.Rules> shared = sources.share(rules)) {
      RawSample sample = sources.run(new Take(shared, columns, share, longest));
      Fingerprints.check(profile.fingerprint, sample.fingerprint);
      return List.copyOf(sample.rows.values());
    }
  }

  private record Take(Shared<RowScan.Rules> rules, int[] columns, double share, int longest)
      implements Task<RowSource, RawSample> {
    @Override
    public String name() {
      return "derive";
    }

    @Override
    public RawSample run(RowSource source, TaskEnvironment environment) {
      RowScan.Rules table = rules.get();
      RawSample sample = new RawSample();
      RowScan.forEach(
          source,
          table,
          row -> {
            long hash = table.hash(row);
            sample.fingerprint += hash;
            if (!row.isValidation() && Hash.uniform(Hash.mix(hash)) < share) {
              sample.rows.put(hash, cells(row, table));
            }
          });
      return sample;
    }

    private String[] cells(Row row, RowScan.Rules table) {
      String[] cells = new String[columns.length];
      Arrays.setAll(
          cells,
          c ->
              table.header.features().get(columns[c]).type() == FeatureType.TEXT
                      || table.missing.matches(0)
                  ? ""
                  : "0");
      for (int entry = 0; entry < row.size(); entry++) {
        int c = Arrays.binarySearch(columns, row.feature(entry));
        String text = row.text(entry);
        if (c >= 0 && text != null) {
          cells[c] = text.substring(0, Math.min(longest, text.length()));
        } else if (c >= 0) {
          cells[c] =
              table.missing.matches(row.number(entry)) ? "" : Numbers.text(row.number(entry) + 0.0);
        }
      }
      return cells;
    }

    @Override
    public RawSample merge(RawSample a, RawSample b) {
      a.rows.putAll(b.rows);
      a.fingerprint += b.fingerprint;
      return a;
    }

    /** The parts share one sample, which merging makes no smaller. */
    @Override
    public long resultBytes() {
      return 0;
    }
  }
}
