package coppice.fit.automatic;

import coppice.fit.dataset.FoldModels;
import coppice.fit.parameter.Parameters;
import coppice.model.HeldOut;
import org.jspecify.annotations.Nullable;

/**
 * A fit with nothing left open. Its parameters train the same trees again, with no search.
 *
 * @param heldOut null unless a search has measured it
 * @param folds null unless that has just held some of the training rows out
 */
public record Plan(Parameters parameters, @Nullable HeldOut heldOut, @Nullable FoldModels folds) {
  public static Plan of(Parameters parameters) {
    return new Plan(parameters, null, null);
  }
}
