package coppice.benchmarks;

import coppice.Coppice;
import coppice.Flats;
import coppice.Formulas;
import coppice.ModelKind;
import coppice.Reviews;
import coppice.Synthetic;
import coppice.model.Feature;
import coppice.model.Model;
import coppice.model.Node;
import coppice.score.Scorer;
import coppice.serve.format.JsonWriter;
import coppice.serve.importer.PeerCase;
import coppice.table.Column;
import coppice.table.Header;
import coppice.table.Row;
import coppice.table.RowSource;
import coppice.table.Table;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.function.UnaryOperator;

/**
 * A model with rows for other runtimes to score.
 *
 * @param rows raw values in the schema's order: a Double, a String or null
 * @param baseMargins one for each row, or none
 */
record ExportCase(String name, Model model, List<List<Object>> rows, List<Double> baseMargins) {
  static final String AS_TRAINED = "as trained";
  static final String ODD = "a \"b\" <c> & 'd'\\\n\té";

  /**
   * Trained on synthetic rows. With {@code odd}, names and categories need every kind of escape.
   */
  static ExportCase trained(String settings, boolean odd, boolean offset) {
    String objective = Synthetic.parameters(settings).get("objective");
    UnaryOperator<String> text = word -> odd && word.length() % 2 == 0 ? word + ODD : word;
    Header header =
        new Header(
            Synthetic.HEADER.features().stream()
                .map(column -> new Column(text.apply(column.name()), column.type()))
                .toList(),
            odd ? ODD : "y",
            null,
            offset ? "offset" : null);
    List<Synthetic.Sample> samples =
        Synthetic.rows(2300, objective, 1).stream()
            .map(
                row ->
                    new Synthetic.Sample(
                        row.numbers(),
                        row.colour() == null ? null : text.apply(row.colour()),
                        row.label(),
                        row.weight(),
                        row.group()))
            .toList();
    RowSource source =
        RowSource.of(
            samples.subList(0, 2000),
            (sample, row) -> {
              sample.write(row);
              if (odd) {
                row.label(ODD + sample.label());
              }
              if (offset) {
                row.baseMargin(sample.weight() / 4);
              }
            });
    Model model =
        Coppice.train(
            Table.of(header, List.of(source)),
            Synthetic.options("num_round=6 max_depth=4 cat_penalty=0.1 " + settings));
    return new ExportCase(
        settings + (odd ? " with odd names" : ""),
        model,
        raw(samples.subList(2000, 2300)),
        offset
            ? samples.subList(2000, 2300).stream().map(sample -> sample.weight() / 4).toList()
            : List.of());
  }

  static ExportCase of(ModelKind kind) {
    return new ExportCase(
        kind.toString(), kind.fit(kind.rows(2000, 1)), raw(kind.rows(300, 2)), List.of());
  }

  private static List<List<Object>> raw(List<Synthetic.Sample> samples) {
    List<List<Object>> rows = new ArrayList<>();
    for (Synthetic.Sample sample : samples) {
      List<Object> row =
          new ArrayList<>(
              Arrays.stream(sample.numbers())
                  .mapToObj(value -> Double.isNaN(value) ? null : (Object) value)
                  .toList());
      row.set(4, rows.size() % 10 == 0 ? "unseen" : sample.colour());
      rows.add(row);
    }
    return rows;
  }

  /** The offsets are the logarithms of the column "offset". */
  static ExportCase exposed() {
    ExportCase plain = trained("objective=count:poisson", false, true);
    String file = Synthetic.file(plain.model).replace("base_margin_column", "exposure_column");
    try {
      return new ExportCase(
          "exposure",
          Coppice.load(new ByteArrayInputStream(file.getBytes(StandardCharsets.UTF_8))),
          plain.rows,
          plain.baseMargins);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The same rows, with labels so large that the model predicts e^margin. */
  static ExportCase logErrorOfLargeLabels() {
    ExportCase plain = trained("objective=reg:squaredlogerror", false, false);
    List<Synthetic.Sample> large =
        Synthetic.rows(2000, "reg:gamma", 1).stream()
            .map(row -> row.withLabel(1000 * row.label()))
            .toList();
    return new ExportCase(
        "large labels",
        Coppice.train(
            Synthetic.table(large), Synthetic.options("objective=reg:squaredlogerror num_round=6")),
        plain.rows,
        List.of());
  }

  /** A model of true and false and of pooled categories, and its rows as typed. */
  static ExportCase asTrained() {
    List<List<Object>> typed = new ArrayList<>();
    for (int i = 0; i < 600; i++) {
      typed.add(
          List.of(
              List.of("True", "FALSE", "true", "False").get(i % 4),
              i < 20 ? "rare" + i : "k" + i % 41));
    }
    Header header = new Header(List.of(Column.text("flag"), Column.text("k")), "y");
    RowSource source =
        RowSource.of(
            typed,
            (cells, row) -> {
              boolean flag = Boolean.parseBoolean((String) cells.get(0));
              row.add(0, "" + flag)
                  .add(1, (String) cells.get(1))
                  .label((flag ? 4 : 0) + cells.get(1).hashCode() % 5);
            });
    Model model =
        Coppice.train(Table.of(header, List.of(source)), Synthetic.options("num_round=6"));
    return new ExportCase(AS_TRAINED, model, typed, List.of());
  }

  /** Deep trees whose every split is on a set of categories, with missing and unseen ones. */
  static ExportCase manyCategories() {
    Random random = new Random(1);
    List<List<Object>> rows = new ArrayList<>();
    for (int i = 0; i < 6000; i++) {
      rows.add(
          Arrays.asList(
              i % 17 == 0 ? null : "a" + random.nextInt(i < 5700 ? 30 : 33),
              "b" + random.nextInt(200)));
    }
    RowSource source =
        RowSource.of(
            rows.subList(0, 5700),
            (cells, row) ->
                row.add(0, (String) cells.get(0))
                    .add(1, (String) cells.get(1))
                    .label(
                        Math.sin(Objects.hashCode(cells.get(0)))
                            + Math.sin(cells.get(1).hashCode())));
    Model model =
        Coppice.train(
            Table.of(new Header(List.of(Column.text("a"), Column.text("b")), "y"), List.of(source)),
            Synthetic.options("num_round=10 cat_penalty=0"));
    return new ExportCase("many categories", model, rows.subList(5700, 6000), List.of());
  }

  /** With every calendar part and a pair, which the runtime computes from the raw values. */
  static ExportCase derived(String settings) {
    Model model =
        Coppice.train(
            Reviews.table(Reviews.rows(3000, 1), 1),
            Synthetic.options("num_round=25 derive=calendar,pairs " + settings));
    return new ExportCase(
        "derived " + settings,
        model,
        Reviews.rows(400, 2).stream().map(Reviews.Review::values).toList(),
        List.of());
  }

  /** With arithmetic and a linear score. Some divisors are 0, and some categories new. */
  static ExportCase learnt(String settings) {
    Model model =
        Coppice.train(
            Flats.table(Flats.rows(400, 1), 1),
            Synthetic.options("num_round=25 derive=arithmetic,linear " + settings));
    return new ExportCase(
        "learnt " + settings,
        model,
        Flats.rows(1000, 2).stream().map(Reviews.Review::values).toList(),
        List.of());
  }

  static ExportCase byFormula(String objective, String formula, String settings) {
    List<Synthetic.Sample> samples = Synthetic.rows(2300, objective, 1);
    Model model = Formulas.fit(samples.subList(0, 2000), formula, settings);
    return new ExportCase(
        formula,
        model,
        samples.subList(1900, 2300).stream()
            .map(Formulas::raw)
            .<List<Object>>map(
                raw ->
                    model.schema().inputNames().stream()
                        .map(raw::get)
                        .map(
                            value ->
                                value instanceof Double number && number.isNaN() ? null : value)
                        .toList())
            .toList(),
        List.of());
  }

  /** Without the codes that have a fraction, of which the export warns. */
  static ExportCase imported(String name) throws IOException {
    PeerCase peer = new PeerCase(Path.of("../engine/src/test/resources/peers", name + ".model"));
    Model model = peer.model();
    List<List<Object>> rows =
        peer.rows(model).stream()
            .filter(
                row ->
                    !(row.getOrDefault("shop", 0) instanceof Double code)
                        || code == Math.rint(code))
            .<List<Object>>map(row -> new ArrayList<>(row.values()))
            .toList();
    return new ExportCase(name, model, rows, List.of());
  }

  /** This case with more rows, on each side of its thresholds. */
  ExportCase withEdges() {
    List<List<Object>> all = new ArrayList<>(rows);
    model.trees().stream()
        .flatMap(tree -> tree.nodes().stream())
        .map(Node::split)
        .filter(
            split ->
                split != null
                    && !split.isCategorical()
                    && split.feature() < rows.get(0).size()
                    && baseMargins.isEmpty())
        .forEach(
            split -> {
              for (double value :
                  new double[] {split.threshold(), Math.nextDown(split.threshold())}) {
                List<Object> row = new ArrayList<>(rows.get(all.size() % rows.size()));
                row.set(split.feature(), Double.isFinite(value) ? value : 0);
                all.add(row);
              }
            });
    return new ExportCase(name, model, all, baseMargins);
  }

  List<double[]> predictions() {
    Scorer scorer = Coppice.scorer(model);
    List<double[]> predictions = new ArrayList<>();
    for (List<Object> values : rows) {
      Row row = new Row(values.size());
      for (int f = 0; f < values.size(); f++) {
        if (values.get(f) instanceof Double number) {
          row.add(f, number);
        } else {
          row.add(f, (String) values.get(f));
        }
      }
      if (!baseMargins.isEmpty()) {
        row.baseMargin(baseMargins.get(predictions.size()));
      }
      predictions.add(scorer.predict(row, new double[model.outputs()]));
    }
    return predictions;
  }

  List<String> classes() {
    return model.schema().classes().isEmpty()
        ? List.of()
        : predictions().stream().map(Coppice.scorer(model)::classOf).toList();
  }

  /** Writes rows.json for score_exports.py. */
  void writeRows(Path folder, boolean byPosition) throws IOException {
    List<Feature> features = model.schema().inputs();
    try (OutputStream out = Files.newOutputStream(folder.resolve("rows.json"));
        JsonWriter json = new JsonWriter(out)) {
      json.object(
          () -> {
            json.name("names").array(model.schema().inputNames(), json::text);
            json.name("types").array(features, feature -> json.text(feature.type().name()));
            json.name("categories")
                .array(
                    features,
                    feature ->
                        json.array(
                            feature.other() < 0
                                ? feature.categories()
                                : feature.categories().subList(0, feature.other()),
                            json::text));
            json.name("by_position").integer(byPosition ? 1 : 0);
            json.name("as_trained").integer(name.equals(AS_TRAINED) ? 1 : 0);
            json.name("exposed").flag(model.schema().exposureColumn() != null);
            json.name("classes").array(classes(), json::text);
            json.name("base_margins").array(baseMargins, json::number);
            cell(
                json.name("missing"),
                Double.isNaN(model.schema().missing()) ? null : model.schema().missing());
            json.name("rows").array(rows, row -> json.array(row, value -> cell(json, value)));
          });
    }
  }

  private static void cell(JsonWriter json, Object value) throws IOException {
    if (value instanceof Double number) {
      json.number(number);
    } else if (value instanceof String text) {
      json.text(text);
    } else {
      json.nothing();
    }
  }

  @Override
  public String toString() {
    return name;
  }
}
