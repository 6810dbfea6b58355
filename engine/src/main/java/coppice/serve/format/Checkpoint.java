package coppice.serve.format;

import coppice.model.Model;
import java.util.List;

/**
 * A fit between two rounds: a model file with one more field.
 *
 * @param model all the trees so far, with the history and the parameters in use
 * @param fit identifies the rows and the parameters
 * @param bestWeights the weights that the first trees had at the best round so far, or the
 *     coefficients and base margins of a linear model
 */
public record Checkpoint(Model model, String fit, List<Double> bestWeights) {}
