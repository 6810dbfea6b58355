package coppice.fit.request;

import coppice.error.BadInputException;
import coppice.fit.parameter.Parameter;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import coppice.training.ArrayFunctions;
import coppice.training.ArrayFunctions.Source;
import java.util.List;

/** What does not go with a user's functions of arrays. */
final class FunctionLimits {
  private static final List<Parameter<?>> WITHOUT_FUNCTIONS =
      List.of(
          ParameterTable.CHECKPOINT_PATH,
          ParameterTable.MODEL_PER,
          ParameterTable.TRIALS,
          ParameterTable.SPACE,
          ParameterTable.TRAIN_TEST_RATIO,
          ParameterTable.REFIT_DECAY);
  private static final List<Parameter<?>> WITHOUT_OBJECTIVE =
      List.of(
          ParameterTable.COVERAGE,
          ParameterTable.AVERAGE_WITH,
          ParameterTable.LABEL_LIMITS,
          ParameterTable.EFFORT);

  private FunctionLimits() {}

  /**
   * Refuses the parameters that would fit other rows than the arrays have, or without the
   * functions.
   */
  static void check(ArrayFunctions functions, Request request) {
    Parameters given = request.given();
    boolean any = functions.hasObjective() || functions.hasMetrics();
    String function =
        "a function of arrays; name the metric, or give the loss as the parameter loss";
    if (any) {
      refuse(WITHOUT_FUNCTIONS, given, function);
    }
    if (functions.hasObjective()) {
      refuse(WITHOUT_OBJECTIVE, given, function);
    }
    boolean hasFurtherSets =
        functions.evalSets().stream().anyMatch(set -> set.source() == Source.PARTS);
    if (request.isLinear() && (any || hasFurtherSets)) {
      throw new BadInputException(
          "gblinear does not go with " + (any ? function : "several sets to validate on"));
    }
  }

  private static void refuse(List<Parameter<?>> parameters, Parameters given, String beside) {
    for (Parameter<?> own : parameters) {
      if (own.fallback() == null ? given.isGiven(own) : given.isChanged(own)) {
        throw new BadInputException(own.name() + " does not go with " + beside);
      }
    }
  }
}
