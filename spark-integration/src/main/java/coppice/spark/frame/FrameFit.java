package coppice.spark.frame;

import coppice.fit.dataset.Fitted;
import coppice.fit.dataset.Input;
import coppice.fit.learner.Learner;
import coppice.fit.linear.LogitLearner;
import coppice.fit.parameter.Parameters;
import coppice.fit.problem.FrontEnd;
import coppice.model.Model;
import coppice.spark.rdd.HadoopFiles;
import coppice.spark.rdd.RddInput;
import coppice.table.RowSource;
import coppice.training.RoundListener;
import coppice.training.TrainingOptions;
import java.util.Optional;
import java.util.function.Function;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;

/** Runs a learner on an RDD of parts. */
public final class FrameFit {
  private FrameFit() {}

  /** Runs a fit on an input, or on one with the same rows that has kept its bins, and closes it. */
  public interface Keeper {
    Fitted run(Learner learner, Input fresh, Function<Input, Fitted> fit);
  }

  public static final Keeper ALONE =
      (learner, fresh, fit) -> {
        try (fresh) {
          return fit.apply(fresh);
        }
      };

  public static Fitted trees(Learner learner, JavaRDD<RowSource> parts, Keeper keeper) {
    return keeper.run(
        learner,
        new RddInput(parts, learner.parameters()),
        input -> learner.fit(input, HadoopFiles.of(parts.context())));
  }

  /** Validates on the rows of another frame too, if there is one. */
  public static Fitted trees(
      FrameTable given,
      Optional<Dataset<?>> validation,
      TrainingOptions options,
      FrontEnd frontEnd,
      Keeper keeper) {
    FrameTable table = options.initialModel().map(given::continuing).orElse(given);
    Learner learner = new Learner(table.header(), options, table.completing(frontEnd));
    Optional<FrameTable> other =
        validation.map(frame -> table.like(frame, options.listener()::warn));
    other.ifPresent(found -> learner.checkValidation(found.header()));
    return trees(
        learner,
        other
            .map(found -> table.parts().union(found.parts().map(RowSource::asValidation)))
            .orElseGet(table::parts),
        keeper);
  }

  public static Fitted logit(FrameTable table, Parameters parameters, RoundListener listener) {
    LogitLearner learner = new LogitLearner(table.header(), table.design(), parameters, listener);
    try (Input input = new RddInput(table.parts(), parameters)) {
      Fitted fitted = learner.fit(input);
      Model model = fitted.model();
      return new Fitted(
          model.withSchema(model.schema().withNotations(table.notations())),
          fitted.pooled(),
          fitted.converged());
    }
  }
}
