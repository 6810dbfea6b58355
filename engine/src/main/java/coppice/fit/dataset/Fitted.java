package coppice.fit.dataset;

import coppice.fit.binning.PooledLevels;
import coppice.model.Model;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * A model, with what its fit knows that the model file does not hold.
 *
 * @param converged false if a solver ran out of iterations
 * @param folds null unless the fit has just searched on held-out rows
 */
public record Fitted(
    Model model, PooledLevels pooled, boolean converged, @Nullable FoldModels folds)
    implements Serializable {
  public Fitted(Model model, PooledLevels pooled, boolean converged) {
    this(model, pooled, converged, null);
  }

  public static Fitted of(Model model) {
    return new Fitted(model, PooledLevels.NONE, true);
  }
}
