package coppice.spark.rdd;

import coppice.error.BadInputException;
import coppice.fit.dataset.Piece;
import coppice.fit.dataset.Routing;
import coppice.fit.dataset.Scatter;
import coppice.fit.dataset.Sharding;
import coppice.table.RowSource;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.TaskContext;
import org.apache.spark.rdd.RDD;
import org.apache.spark.util.TaskCompletionListener;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * Binned rows on their way from a table's parts to shards. Each piece is an array: four bytes for
 * its bucket of the shuffle, and then an {@link Outcome}. A mistake ends a part's pieces, and goes
 * to bucket 0.
 */
final class Pieces {
  private Pieces() {}

  static RDD<byte[]> of(RDD<RowSource> parts, Sharding sharding, Routing routing) {
    return ScalaBridge.mapPartitions(
        parts, part -> scatter(part.next(), sharding, routing), ScalaBridge.BYTES);
  }

  private static Iterator<byte[]> scatter(RowSource part, Sharding sharding, Routing routing) {
    Scatter scatter;
    try {
      scatter = sharding.scatter(part, routing);
    } catch (BadInputException mistake) {
      return List.of(encode(0, Outcome.ofMistake(mistake))).iterator();
    }
    TaskContext.get().addTaskCompletionListener((TaskCompletionListener) task -> scatter.close());
    return Iterators.untilNull(() -> next(scatter));
  }

  private static byte @Nullable [] next(Scatter scatter) {
    try {
      if (!scatter.hasNext()) {
        return null;
      }
      Piece piece = scatter.next();
      return encode(piece.shard(), Outcome.of(piece));
    } catch (BadInputException mistake) {
      scatter.close();
      return encode(0, Outcome.ofMistake(mistake));
    }
  }

  private static byte[] encode(int bucket, Outcome<Piece> piece) {
    int size = piece.value() == null ? 0 : (int) piece.value().block().bytes();
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(size + size / 64 + 2048);
    bytes.writeBytes(ByteBuffer.allocate(Integer.BYTES).putInt(bucket).array());
    Codec.write(piece, bytes);
    return bytes.toByteArray();
  }

  /** Takes each piece to its bucket. */
  static RDD<byte[]> route(RDD<byte[]> pieces, int buckets) {
    return Jobs.shuffle(
        ScalaBridge.mapPartitions(
            pieces,
            all ->
                Iterators.map(all, bytes -> new Tuple2<>(ByteBuffer.wrap(bytes).getInt(), bytes)),
            Jobs.ADDRESSED),
        buckets);
  }

  /** Deals the pieces out evenly, whatever their buckets. */
  static RDD<byte[]> deal(RDD<byte[]> pieces, int partitions) {
    return Jobs.shuffle(
        ScalaBridge.mapPartitions(
            pieces,
            all -> {
              int[] next = {TaskContext.getPartitionId()};
              return Iterators.map(all, bytes -> new Tuple2<>(next[0]++ % partitions, bytes));
            },
            Jobs.ADDRESSED),
        partitions);
  }

  /** Throws the mistake of the earliest part, if there is one. */
  @SuppressWarnings("unchecked")
  static List<Piece> decode(Iterator<byte[]> encoded) {
    List<Piece> pieces = new ArrayList<>();
    Outcome<Piece> earliest = null;
    while (encoded.hasNext()) {
      Outcome<Piece> piece = (Outcome<Piece>) Codec.read(encoded.next(), Integer.BYTES);
      if (piece.mistake() == null) {
        pieces.add(piece.open());
      } else if (earliest == null || piece.partition() < earliest.partition()) {
        earliest = piece;
      }
    }
    return earliest == null ? pieces : List.of(earliest.open());
  }
}
