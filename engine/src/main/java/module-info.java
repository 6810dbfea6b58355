/**
 * Gradient-boosted trees: training with threads, and scoring. Start from {@link coppice.Coppice}.
 */
module coppice.engine {
  requires com.fasterxml.jackson.core;
  requires it.unimi.dsi.fastutil.core;
  requires roaringbitmap;
  requires static org.jspecify;

  exports coppice;
  exports coppice.error;
  exports coppice.model;
  exports coppice.score;
  exports coppice.table;
  exports coppice.training;
}
