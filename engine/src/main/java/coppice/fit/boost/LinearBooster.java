package coppice.fit.boost;

import coppice.fit.dataset.TermLayout;
import coppice.fit.linear.CoordinateDescent;
import coppice.fit.linear.TermShards;
import coppice.fit.objective.Objective;
import coppice.fit.parameter.Parameters;
import coppice.fit.problem.Problem;
import coppice.fit.problem.Progress;
import coppice.model.RoundMetrics;
import coppice.model.Term;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** gblinear as the rounds of a fit. */
public final class LinearBooster implements Rounds {
  private final TermLayout layout;
  private final CoordinateDescent descent;
  private final int outputs;
  private int rounds;

  public LinearBooster(
      TermShards rows, Problem problem, Objective objective, Parameters parameters, Progress from) {
    layout = rows.layout();
    rounds = from.rounds();
    outputs = problem.target().outputs();
    double[] baseMargins = objective.start();
    Map<List<Integer>, Term> known =
        from.terms().stream()
            .collect(Collectors.toMap(LinearBooster::key, term -> term, (a, b) -> a));
    List<Term> terms = layout.terms(new double[0][]);
    double[][] coefficients = new double[outputs][terms.size() + 1];
    for (int k = 0; k < outputs; k++) {
      for (int t = 0; t < terms.size(); t++) {
        Term old = known.get(key(terms.get(t)));
        coefficients[k][t] = old == null ? 0 : old.coefficients().get(k);
      }
      coefficients[k][terms.size()] =
          from.baseMargins().isEmpty() ? baseMargins[k] : from.baseMargins().get(k);
    }
    descent = new CoordinateDescent(rows, objective, problem.metrics(), parameters, coefficients);
  }

  private static List<Integer> key(Term term) {
    return List.of(term.number(), term.categorical(), term.category());
  }

  @Override
  public RoundMetrics round(boolean last) {
    return descent.round(rounds++);
  }

  @Override
  public Ensemble now() {
    return ensemble(descent.coefficients());
  }

  private Ensemble ensemble(double[][] coefficients) {
    return new Ensemble(
        Arrays.stream(coefficients).map(output -> output[layout.count()] + 0.0).toList(),
        List.of(),
        layout.terms(coefficients));
  }

  /** For each term in turn its coefficients, and then the base margins. */
  @Override
  public List<Double> weightsOf(Ensemble best) {
    return Stream.concat(
            best.terms().stream().flatMap(term -> term.coefficients().stream()),
            best.baseMargins().stream())
        .toList();
  }

  @Override
  public Ensemble withWeights(List<Double> weights) {
    return ensemble(
        IntStream.range(0, outputs)
            .mapToObj(
                k ->
                    IntStream.rangeClosed(0, layout.count())
                        .mapToDouble(t -> weights.get(t * outputs + k))
                        .toArray())
            .toArray(double[][]::new));
  }

  @Override
  public void close() {
    descent.close();
  }
}
