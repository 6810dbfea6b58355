package coppice;

import coppice.base.storage.Storage;
import coppice.fit.dataset.Input;
import coppice.fit.dataset.LocalInput;
import coppice.fit.formula.Design;
import coppice.fit.formula.Formula;
import coppice.fit.learner.Learner;
import coppice.fit.linear.LogitLearner;
import coppice.fit.parameter.LogitTable;
import coppice.fit.parameter.Parameters;
import coppice.fit.problem.FrontEnd;
import coppice.model.Model;
import coppice.table.Column;
import coppice.table.Header;
import coppice.table.RowSource;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Fits the synthetic table by a formula, as the front ends do. */
public final class Formulas {
  private static final List<String> NAMES =
      Synthetic.HEADER.features().stream().map(Column::name).toList();

  private Formulas() {}

  /** The settings are a logistic regression's if they have reg_param. */
  public static Model fit(List<Synthetic.Sample> rows, String formula, String settings) {
    Formula.Terms terms =
        Formula.parse(formula).terms(Stream.concat(Stream.of("y"), NAMES.stream()).toList(), NAMES);
    List<Integer> used = terms.columns().stream().map(NAMES::indexOf).toList();
    Header header = new Header(used.stream().map(Synthetic.HEADER.features()::get).toList(), "y");
    Design design =
        Design.of(terms, header.features(), name -> List.of(terms.columns().indexOf(name)));
    RowSource source =
        RowSource.of(
            rows,
            (sample, row) -> {
              for (int f = 0; f < used.size(); f++) {
                if (used.get(f) == 4) {
                  row.add(f, sample.colour());
                } else {
                  row.add(f, sample.numbers()[used.get(f)]);
                }
              }
              row.label(sample.label());
            });
    try (Input input = new LocalInput(List.of(source), 1)) {
      return (settings.contains("reg_param")
              ? new LogitLearner(
                      header,
                      design,
                      Parameters.of(Synthetic.parameters(settings), LogitTable.all()),
                      new Synthetic.Notes())
                  .fit(input)
              : new Learner(header, Synthetic.options(settings), FrontEnd.of(design))
                  .fit(input, Storage.LOCAL))
          .model();
    }
  }

  /** A row's raw values by name. */
  public static Map<String, Object> raw(Synthetic.Sample sample) {
    Map<String, Object> row = new HashMap<>();
    for (int f = 0; f < NAMES.size(); f++) {
      row.put(NAMES.get(f), f == 4 ? sample.colour() : (Object) sample.numbers()[f]);
    }
    return row;
  }
}
