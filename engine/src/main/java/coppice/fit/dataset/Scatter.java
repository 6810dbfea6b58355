package coppice.fit.dataset;

import coppice.error.BadInputException;
import coppice.fit.binning.ReadCounts;
import coppice.fit.binning.RowScan;
import coppice.read.decode.RowDecoder;
import coppice.read.value.Numbers;
import coppice.table.Row;
import coppice.table.RowSource;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads one part of a table lazily, as pieces for the shards. It closes the part at its end. */
public final class Scatter implements Iterator<Piece>, AutoCloseable {
  /** Blocks are routed in batches of this size, so that many shards do not mean tiny pieces. */
  private static final long BATCH_BYTES = 1 << 24;

  private final Encoding encoding;
  private final Routing routing;
  private final RowScan scan;
  private final @Nullable Function<Row, double[]> scorer;
  private final boolean needsUpperBounds;
  private final @Nullable RowDecoder decoder;

  private final Outbox training;
  private final Outbox validation;
  private final Deque<Piece> ready = new ArrayDeque<>();
  private long fullStops;
  private long unknown;
  private boolean ended;

  Scatter(RowSource source, Encoding encoding, Routing routing) {
    this.encoding = encoding;
    this.routing = routing;
    RowScores scores = encoding.scoredBy();
    this.scorer = scores == null ? null : scores.reader();
    this.decoder = scores == null ? null : new RowDecoder(scores.model().schema());
    this.needsUpperBounds =
        scores != null
            && scores.model().schema().upperBoundColumn() != null
            && encoding.rules().header().upperBoundColumn() == null;
    this.training = new Outbox(false);
    this.validation = new Outbox(true);
    this.scan = new RowScan(source, encoding.rules());
  }

  @Override
  public boolean hasNext() {
    Consumer<Row> add = this::add;
    while (ready.isEmpty() && !ended) {
      if (!scan.next(add)) {
        close();
        training.flush(true);
        validation.flush(true);
        ready.add(
            new Piece(
                0,
                training.builder().take(),
                false,
                scan.counts().plus(new ReadCounts(0, 0, fullStops, unknown)),
                List.of()));
      }
    }
    return !ready.isEmpty();
  }

  @Override
  public Piece next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    return ready.remove();
  }

  @Override
  public void close() {
    if (!ended) {
      ended = true;
      scan.close();
    }
  }

  private void add(Row row) {
    if (encoding.grouped() && !row.hasGroup()) {
      throw new BadInputException("the row has no query group; every row needs one");
    } else if (needsUpperBounds && Double.isNaN(row.upperBound())) {
      throw new BadInputException(
          "the row has no upper bound, but the model was trained with them; without one, a censored row would count as an event");
    }
    double[] baseMargin = scorer == null ? row.baseMargin() : scorer.apply(row);
    if (encoding.baseMargins() > 0
        && baseMargin.length != 1
        && baseMargin.length != encoding.baseMargins()) {
      throw new BadInputException(
          "the row has "
              + Numbers.count(baseMargin.length, "base margin")
              + "; every row needs one, or one for each output");
    }
    unknown += decoder != null && decoder.firstUnknown(row) >= 0 ? 1 : 0;
    fullStops += encoding.labels().hasFullStop(row) ? 1 : 0;
    Outbox outbox = row.isValidation() ? validation : training;
    outbox
        .builder()
        .add(row, encoding.labels().encode(row), baseMargin, encoding.rules().hash(row));
    if (outbox.builder().isFull()) {
      outbox.flush(false);
    }
  }

  /** The way of the training rows, or of the validation rows. */
  private final class Outbox {
    private final boolean isValidation;
    private final List<Block> batch = new ArrayList<>();
    private final Copies.Sender common = new Copies.Sender(routing);
    private @Nullable BlockBuilder builder;

    Outbox(boolean isValidation) {
      this.isValidation = isValidation;
    }

    BlockBuilder builder() {
      if (builder == null) {
        builder = new BlockBuilder(encoding);
      }
      return builder;
    }

    void flush(boolean last) {
      if (builder != null && !builder.isEmpty()) {
        batch.add(builder.take());
      }
      if (routing.shards() == 1) {
        batch.forEach(block -> emit(0, block));
        batch.clear();
      } else if (last || batch.stream().mapToLong(Block::bytes).sum() >= BATCH_BYTES) {
        route();
        batch.clear();
      }
      if (last) {
        ready.addAll(common.pieces(isValidation));
      }
    }

    private void route() {
      Block[] blocks = batch.toArray(Block[]::new);
      RowList[] byShard = new RowList[routing.shards()];
      Arrays.setAll(byShard, shard -> new RowList(blocks));
      for (int b = 0; b < blocks.length; b++) {
        Block block = blocks[b];
        for (int row = 0; row < block.rows(); row++) {
          if (encoding.grouped()) {
            byShard[routing.shard(block.groups()[row])].add(b, row);
          } else if (routing.spread(block.keys()[row]) == 1) {
            byShard[routing.shard(block.keys()[row])].add(b, row);
          } else {
            common.add(block, row);
          }
        }
      }
      for (int shard = 0; shard < byShard.length; shard++) {
        for (Block block : byShard[shard].toBlocks()) {
          emit(shard, block);
        }
      }
    }

    private void emit(int shard, Block block) {
      ready.add(new Piece(shard, block, isValidation, ReadCounts.NONE, List.of()));
    }
  }
}
