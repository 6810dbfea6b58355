import coppice.Coppice;
import coppice.KeptTable;
import coppice.model.CrossValidation;
import coppice.model.Model;
import coppice.score.Scorer;
import coppice.table.Table;
import coppice.training.Folding;
import coppice.training.TrainingOptions;
import java.nio.file.Path;
import java.util.Map;

/** Scores a raw row with a model file, then trains and cross-validates on arrays. */
public final class Embedding {
  private Embedding() {}

  public static void main(String[] args) {
    Scorer scorer = Coppice.scorer(Coppice.load(Path.of("churn.json")));
    double risk = scorer.score(Map.of("age", 23, "plan", "basic", "support_calls", 4, "months", 2));
    System.out.println("risk of churn: " + risk);

    double[][] rows = {{1, 5}, {2, Double.NaN}, {3, 1}, {4, 2}};
    double[] labels = {1.5, 1.7, 3.1, 3.3};
    Model model = Coppice.train(Table.of(rows, labels), Map.of("num_round", 20, "max_depth", 2));
    System.out.println("prediction: " + Coppice.scorer(model).score(new double[] {3.5, 2}));

    Table table = Table.of(rows, labels);
    TrainingOptions options = TrainingOptions.of(Map.of("num_round", 20));
    CrossValidation result = Coppice.crossValidate(table, options, Folding.stratified(2));
    System.out.println("held-out error: " + result.means().get("rmse"));

    try (KeptTable kept = Coppice.keep(table)) {
      Model shallow = Coppice.train(kept, Map.of("num_round", 20, "max_depth", 1));
      Model deep = Coppice.train(kept, Map.of("num_round", 20, "max_depth", 8));
      System.out.println("on the same bins: " + shallow + ", " + deep);
    }
  }
}
