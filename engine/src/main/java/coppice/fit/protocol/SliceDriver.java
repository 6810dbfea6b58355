package coppice.fit.protocol;

import coppice.fit.tree.Candidate;
import coppice.fit.tree.FeatureSlice;
import coppice.fit.tree.NodeSplit;
import coppice.fit.tree.SlicedRows;
import coppice.fit.tree.SlicedRows.NodeName;
import coppice.fit.tree.SlicedRows.Unit;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.IntStream;

/** The driver's end of one round's {@link SliceSearchTask}s. */
final class SliceDriver implements SlicedRows {
  private final ShardDriver driver;
  private final List<FeatureSlice> features;
  private List<UUID> names = List.of();

  SliceDriver(ShardDriver driver, List<FeatureSlice> features) {
    this.driver = driver;
    this.features = features;
  }

  @Override
  public void split(List<NodeSplit> splits) {
    driver.split(splits);
  }

  @Override
  public Optional<List<Candidate>> search(List<Unit> units, Set<NodeName> kept) {
    List<SliceSearchTask.Answer> answers = driver.search(units, kept, features, names);
    names = answers.stream().map(SliceSearchTask.Answer::name).toList();
    return answers.stream().anyMatch(answer -> answer.best().isEmpty())
        ? Optional.empty()
        : answers.stream().map(SliceSearchTask.Answer::best).reduce(SliceDriver::better);
  }

  private static List<Candidate> better(List<Candidate> earlier, List<Candidate> later) {
    return IntStream.range(0, earlier.size())
        .mapToObj(n -> earlier.get(n).orBetter(later.get(n)))
        .toList();
  }
}
