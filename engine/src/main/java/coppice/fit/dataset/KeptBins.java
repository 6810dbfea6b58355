package coppice.fit.dataset;

import coppice.fit.binning.Fingerprints;
import coppice.fit.binning.RowScan;
import coppice.fit.execution.Forwarding;
import coppice.fit.execution.Lockstep;
import coppice.fit.execution.Partitions;
import coppice.fit.execution.Serial;
import coppice.fit.execution.Task;
import coppice.table.RowSource;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Keeps what fits have made of their rows, so that a later fit of the same rows does not read,
 * sketch, bin and shuffle them again.
 *
 * <p>It needs no list of the parameters that binning depends on. The answer of a pass over the raw
 * rows is kept under the digest of its task, and shards under that of their {@link Encoding}. A
 * later fit does all that it would do alone, and finds those waiting if it asks for the very same.
 */
public final class KeptBins implements AutoCloseable {
  /** Beside those in use. Two serve settings of which some draw rows and some do not. */
  private static final int MOST_IDLE_TABLES = 2;

  private static final int MOST_ANSWER_BYTES = 64 << 20;

  private record Key(Object rows, String digest) {}

  /** Shards, which serve one thread or one {@link Lockstep} at a time. */
  private static final class Table {
    final Key key;
    final Partitions<Shard> shards;
    final List<String> notes;
    final Lent maker;
    Thread user = Lockstep.caller();
    int views;

    Table(Key key, Partitions<Shard> shards, List<String> notes, Lent maker) {
      this.key = key;
      this.shards = shards;
      this.notes = notes;
      this.maker = maker;
    }
  }

  /** In both, the latest is last. */
  private final Map<Key, byte[]> answers = new LinkedHashMap<>();

  private final List<Table> tables = new ArrayList<>();

  /** As {@link #lend(Input, Object)}, for rows that one pass by these rules identifies. */
  public Input lend(Input input, RowScan.Rules rules, Object running) {
    try {
      return lend(
          input, List.of(running, Serial.digest(rules), Fingerprints.of(input.sources(), rules)));
    } catch (Throwable failure) {
      input.close();
      throw failure;
    }
  }

  /**
   * An input that keeps its work here. Closing it closes {@code input}, once no shards that it made
   * are kept.
   *
   * @param rows equal only for inputs that have the same rows and run alike
   */
  public Input lend(Input input, Object rows) {
    return new Lent(input, rows);
  }

  /** Frees all that no fit is using. This can be used again. */
  @Override
  public synchronized void close() {
    answers.clear();
    dropIdle(table -> true);
  }

  private synchronized void dropIdle(Predicate<Table> unwanted) {
    for (Table table : List.copyOf(tables)) {
      if (table.views == 0 && unwanted.test(table)) {
        tables.remove(table);
        try {
          table.shards.close();
        } finally {
          table.maker.letGo();
        }
      }
    }
  }

  private synchronized void keep(Key key, byte[] answer) {
    answers.put(key, answer);
    while (answers.values().stream().mapToLong(own -> own.length).sum() > MOST_ANSWER_BYTES) {
      answers.remove(answers.keySet().iterator().next());
    }
  }

  private synchronized byte @Nullable [] answer(Key key) {
    return answers.get(key);
  }

  /** If there is none, makes room for a new one. */
  private synchronized Optional<Table> take(Key key) {
    Optional<Table> found =
        tables.stream().filter(own -> own.key.equals(key) && isFree(own.maker)).findFirst();
    found.ifPresent(tables::remove);
    found.ifPresent(this::use);
    if (found.isEmpty()) {
      dropIdle(
          own ->
              !own.key.rows.equals(key.rows)
                  || tables.size() - tables.indexOf(own) >= MOST_IDLE_TABLES);
    }
    return found;
  }

  /** Tables run on the threads of the input that made them, which serve one caller at a time. */
  private boolean isFree(Lent maker) {
    Thread caller = Lockstep.caller();
    return (maker.fitHasEnded || maker.fitter.equals(caller))
        && tables.stream()
            .noneMatch(own -> own.maker.equals(maker) && own.views > 0 && !own.user.equals(caller));
  }

  private synchronized void use(Table table) {
    tables.add(table);
    table.views++;
    table.user = Lockstep.caller();
  }

  private synchronized void release(Table table) {
    table.views--;
  }

  private final class Lent implements Input {
    private final Input input;
    private final Object rows;

    private final Thread fitter = Lockstep.caller();
    private volatile boolean fitHasEnded;

    /** The fit, and each table that it made. */
    private final AtomicInteger holders = new AtomicInteger(1);

    /**
     * Rows that had to be pinned differ from one reading to the next, and nothing of them is kept.
     */
    private boolean pinned;

    Lent(Input input, Object rows) {
      this.input = input;
      this.rows = rows;
    }

    @Override
    public Partitions<RowSource> sources() {
      return pinned
          ? input.sources()
          : new Forwarding<>(input.sources()) {
            @Override
            public <R extends Serializable> R run(Task<RowSource, R> task) {
              Key key = new Key(rows, Serial.digest(task));
              byte[] answer = answer(key);
              if (answer == null) {
                answer = Serial.bytes(super.run(task));
                keep(key, answer);
              }
              // Fits change their answers, and only a copy is made alike for all of them.
              return Serial.<R>read(answer);
            }
          };
    }

    @Override
    public Partitions<Shard> binned(
        Encoding encoding,
        Consumer<String> notes,
        Function<Consumer<String>, Partitions<Shard>> binning) {
      if (pinned) {
        return binning.apply(notes);
      }
      Key key = new Key(rows, Serial.digest(encoding));
      Table table =
          take(key)
              .orElseGet(
                  () -> {
                    List<String> told = new ArrayList<>();
                    Table made = new Table(key, binning.apply(told::add), told, this);
                    holders.incrementAndGet();
                    use(made);
                    return made;
                  });
      table.notes.forEach(notes);
      return new Forwarding<>(table.shards.view(Fold.all())) {
        private boolean closed;

        @Override
        public void close() {
          if (!closed) {
            closed = true;
            super.close();
            release(table);
          }
        }
      };
    }

    @Override
    public void pin(int width) {
      pinned = true;
      KeptBins.this.close();
      input.pin(width);
    }

    @Override
    public boolean canPin() {
      return input.canPin();
    }

    @Override
    public void checkCancelled() {
      input.checkCancelled();
    }

    @Override
    public long resultLimit() {
      return input.resultLimit();
    }

    @Override
    public boolean isSlowToRead() {
      return input.isSlowToRead();
    }

    @Override
    public Partitions<Shard> toShards(
        Sharding sharding, Workload workload, Consumer<String> notes) {
      return input.toShards(sharding, workload, notes);
    }

    @Override
    public void close() {
      fitHasEnded = true;
      letGo();
    }

    void letGo() {
      if (holders.decrementAndGet() == 0) {
        input.close();
      }
    }
  }
}
