package coppice.fit.objective;

import coppice.error.BadInputException;
import coppice.fit.parameter.Parameters;
import coppice.training.ArrayFunctions;
import coppice.training.TrainingOptions;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** A user's loss. The target's {@link Loss} still decides the classes and the link. */
public interface OwnLoss {
  /**
   * A loss that is given in code, as a parameter or as a function of arrays; at most one of them.
   */
  static Optional<OwnLoss> of(TrainingOptions options, Parameters parameters) {
    List<OwnLoss> given =
        Stream.<Optional<? extends OwnLoss>>of(
                options.objective().map(CustomLoss::new),
                ExpressionLoss.of(parameters),
                options.functions().filter(ArrayFunctions::hasObjective).map(ArrayLoss::new))
            .<OwnLoss>flatMap(Optional::stream)
            .toList();
    if (given.size() > 1) {
      throw new BadInputException(
          "loss and an objective of one's own are both given; give one of them");
    }
    return given.stream().findFirst();
  }

  /** {@code start} is empty unless the margins before the first tree are settled. */
  Objective objective(TrainingRows rows, Optional<double[]> start);

  /** See {@link Loss#hessianUnit}. */
  default double hessianUnit(TrainingRows rows) {
    return rows.totals().usualWeight();
  }

  /** Whether it can do with drawn rows, whose weights are over their chances. */
  default boolean growsOnASample() {
    return true;
  }

  /** Refuses a task that it cannot serve. */
  default void check(Target target) {}
}
