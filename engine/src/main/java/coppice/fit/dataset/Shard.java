package coppice.fit.dataset;

import coppice.fit.binning.ReadCounts;
import coppice.fit.execution.Partitions;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;

/**
 * One partition of a fit's binned rows. No block is empty.
 *
 * @param fingerprint the sum of the hashes of the raw rows that it was made from
 * @param keySum the sum of the training rows' keys, or 0 if they have none; the same rows get other
 *     keys if a common row has another number of copies elsewhere
 * @param layout a hash of which row lies at which position of which block
 */
public record Shard(
    List<Block> training,
    List<Block> validation,
    long fingerprint,
    long keySum,
    long layout,
    ReadCounts counts)
    implements Serializable {

  public long bytes() {
    return blocks().stream().mapToLong(Block::bytes).sum();
  }

  /** The training and the validation blocks. */
  public List<Block> blocks() {
    return Stream.concat(training.stream(), validation.stream()).toList();
  }

  Shard with(List<Block> newTraining, List<Block> newValidation) {
    return new Shard(newTraining, newValidation, fingerprint, keySum, layout, counts);
  }

  /** Keeps the rows of one kind. */
  public enum Part implements Partitions.Mapper<Shard> {
    TRAINING,
    VALIDATION;

    @Override
    public Shard apply(Shard shard) {
      return this == TRAINING
          ? shard.with(shard.training, List.of())
          : shard.with(List.of(), shard.validation);
    }
  }
}
