package coppice.fit.binning;

import coppice.fit.execution.Partitions;
import coppice.fit.execution.Shared;
import coppice.fit.execution.Task;
import coppice.fit.execution.TaskEnvironment;
import coppice.table.RowSource;

/**
 * Notices when two passes over a table see different rows. A fingerprint is the sum of the rows'
 * hashes, so it is the same for the same rows in any order and any parts.
 */
public final class Fingerprints {
  private Fingerprints() {}

  /** A pass found other rows than the first, before any training. */
  public static final class PassesDisagree extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  /** Throws {@link PassesDisagree} if they differ, which the fit answers by pinning its input. */
  public static void check(long first, long later) {
    if (first != later) {
      throw new PassesDisagree();
    }
  }

  /** Reads the input once more, only to {@link #check} it. */
  public static void checkAgain(Partitions<RowSource> sources, RowScan.Rules rules, long first) {
    check(first, of(sources, rules));
  }

  public static long of(Partitions<RowSource> sources, RowScan.Rules rules) {
    try (Shared<RowScan.Rules> shared = sources.share(rules)) {
      return sources.run(new Sum(shared));
    }
  }

  private record Sum(Shared<RowScan.Rules> rules) implements Task<RowSource, Long> {
    @Override
    public String name() {
      return "fingerprint";
    }

    @Override
    public Long run(RowSource source, TaskEnvironment environment) {
      RowScan.Rules table = rules.get();
      long[] sum = new long[1];
      RowScan.forEach(source, table, row -> sum[0] += table.hash(row));
      return sum[0];
    }

    @Override
    public Long merge(Long a, Long b) {
      return a + b;
    }

    @Override
    public long resultBytes() {
      return Long.BYTES;
    }
  }
}
