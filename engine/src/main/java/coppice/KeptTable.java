package coppice;

import coppice.fit.dataset.KeptBins;
import coppice.table.Header;
import coppice.table.RowSource;
import coppice.table.Table;
import java.util.List;

/**
 * A table that stays binned between fits, from {@link Coppice#keep}. A fit reads it once, to see
 * that its rows are as they were, and bins it again only if its settings need other bins. The
 * models are those of the plain table.
 */
public final class KeptTable implements Table, AutoCloseable {
  private final Table table;
  final KeptBins bins = new KeptBins();

  KeptTable(Table table) {
    this.table = table;
  }

  @Override
  public Header header() {
    return table.header();
  }

  @Override
  public List<RowSource> parts() {
    return table.parts();
  }

  /** Frees the bins, and the threads that made them. */
  @Override
  public void close() {
    bins.close();
  }
}
