package coppice.fit.tree;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The rows of growing trees whose histograms are merged, kept and searched slice by slice. */
public interface SlicedRows {
  /** Names a node among those of a round's trees. */
  record NodeName(int output, int node) implements Serializable {
    public static NodeName of(NodeQuery node) {
      return new NodeName(node.tree().output(), node.id());
    }
  }

  /**
   * A node whose histogram is summed from the rows.
   *
   * @param sibling one whose histogram is their parent's, which was kept, less that one
   * @param keeps whether the histograms of both are to be kept
   */
  record Unit(NodeQuery built, @Nullable Sibling sibling, boolean keeps) implements Serializable {}

  /** A node, and its parent's number. */
  record Sibling(NodeQuery node, int parent) implements Serializable {}

  /** As {@link TreeRows#split}. */
  void split(List<NodeSplit> splits);

  /**
   * In one job, the best split of each unit's built node and then of its sibling, if it has one.
   *
   * @param kept the histograms that must go on being kept, beside the new ones
   * @return nothing if some kept histograms were lost; none are kept then
   */
  Optional<List<Candidate>> search(List<Unit> units, Set<NodeName> kept);
}
