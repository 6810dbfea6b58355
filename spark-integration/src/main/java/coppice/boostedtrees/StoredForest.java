package coppice.boostedtrees;

import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.local.file.Records;
import coppice.model.Feature;
import coppice.model.Model;
import coppice.read.decode.UsedFeatures;
import coppice.score.Scorer;
import coppice.table.Row;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A tree or a forest from its folder, as a function of a table's records. */
final class StoredForest implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Model model;
  private final HeaderFile header;

  /** By feature; -1 for one that no split tests. */
  private final int[] columns;

  private transient volatile @Nullable Scorer scorer;

  /** {@code kind} is "tree" or "forest". */
  StoredForest(Run run, String kind, HeaderFile header) {
    String path = run.flags().text("model-dir") + "/" + kind + ".json";
    this.header = header;
    model = run.backend().load(path, run.console()::note);
    UsedFeatures used = new UsedFeatures(model);
    List<Feature> features = model.schema().features();
    columns = IntStream.range(0, features.size()).map(f -> used.slot(f) < 0 ? -1 : f + 1).toArray();
    for (int column : columns) {
      if (column > 0
          && (column >= header.names().size()
              || !header.names().get(column).equals(features.get(column - 1).name()))) {
        throw new BadInputException(
            path
                + " tests "
                + Names.quote(features.get(column - 1).name())
                + " as feature "
                + (column - 1)
                + ", which the header does not have there");
      }
    }
  }

  double score(Records record) {
    Scorer own = scorer == null ? new Scorer(model) : scorer;
    scorer = own;
    return own.predict(header.fill(record, columns, null, new Row(columns.length)), new double[1])[
        0];
  }

  /** What the trees predict before any split. */
  double trivialResponse() {
    return model.trees().stream()
        .mapToDouble(tree -> tree.weight() * tree.nodes().get(0).value())
        .sum();
  }
}
