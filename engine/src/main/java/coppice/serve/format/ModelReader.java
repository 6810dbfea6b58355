package coppice.serve.format;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.io.JsonEOFException;
import coppice.error.BadInputException;
import coppice.model.Addend;
import coppice.model.Attempt;
import coppice.model.Baseline;
import coppice.model.Coding;
import coppice.model.Coverage;
import coppice.model.Derivation;
import coppice.model.Dialect;
import coppice.model.Feature;
import coppice.model.FeatureType;
import coppice.model.HeldOut;
import coppice.model.LinearLeaf;
import coppice.model.Link;
import coppice.model.Lookup;
import coppice.model.Members;
import coppice.model.Model;
import coppice.model.Node;
import coppice.model.NodeStatistics;
import coppice.model.Notation;
import coppice.model.Notations;
import coppice.model.RoundMetrics;
import coppice.model.Schema;
import coppice.model.Split;
import coppice.model.Term;
import coppice.model.TrainingSummary;
import coppice.model.Tree;
import java.io.CharConversionException;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads Coppice's own format. Fields that it does not know are passed over. */
public final class ModelReader {
  /** Bounds what a declared count can make this allocate. */
  static final int MOST_LEADING = 65_535;

  private final JsonReader json;

  private ModelReader(JsonReader json) {
    this.json = json;
  }

  /** The stream stays the caller's to close; {@code name} stands in messages. */
  public static Model read(InputStream stream, String name) throws IOException {
    return read(stream, name, new Fields());
  }

  /** As {@link #read}; a plain model file gives a checkpoint of no fit. */
  public static Checkpoint readCheckpoint(InputStream stream, String name) throws IOException {
    Fields fields = new Fields();
    Model model = read(stream, name, fields);
    if (model.isLinear()
        ? fields.bestWeights.size() != (model.terms().size() + 1) * model.outputs()
        : fields.bestWeights.size() > model.trees().size()) {
      throw new BadInputException(
          name + " is a damaged checkpoint: its best weights do not fit its model");
    }
    return new Checkpoint(model, fields.fit, fields.bestWeights);
  }

  private static Model read(InputStream stream, String name, Fields fields) throws IOException {
    try (JsonReader json = new JsonReader(stream)) {
      if (json.isObject()) {
        new ModelReader(json).top(fields);
      }
      if (fields.isOurs) {
        json.expectEnd();
        return fields.model(json);
      }
    } catch (JsonProcessingException | CharConversionException | BadInputException e) {
      if (fields.version != null && fields.version > ModelWriter.VERSION) {
        throw new BadInputException(
            name
                + " has format version "
                + fields.version
                + ", and this Coppice reads up to "
                + ModelWriter.VERSION
                + "; use a newer release",
            e);
      } else if (fields.isOurs || e instanceof JsonEOFException) {
        throw new BadInputException(name + " is a damaged model file: " + reason(e), e);
      }
    }
    throw new BadInputException(
        name + " is damaged, or is not a model of Coppice, XGBoost or LightGBM");
  }

  /** Why a file could not be parsed, for the end of a message. */
  public static String reason(Exception e) {
    if (!(e instanceof JsonProcessingException syntax)) {
      return String.valueOf(e.getMessage());
    }
    String place =
        syntax.getLocation() == null ? "" : " at byte " + syntax.getLocation().getByteOffset();
    return (e instanceof JsonEOFException || syntax.getOriginalMessage().contains("end-of-input")
            ? "it ends too early"
            : "its JSON is broken")
        + place;
  }

  private static final class Fields {
    boolean isOurs;
    @Nullable Integer version;
    @Nullable String objective;
    @Nullable Link link;
    @Nullable List<Double> baseMargins;
    @Nullable Schema schema;
    @Nullable List<Tree> trees;
    @Nullable TrainingSummary summary;
    List<Term> terms = List.of();
    List<Double> baseScores = List.of();
    String fit = "";
    List<Double> bestWeights = List.of();
    @Nullable Coverage coverage;
    @Nullable Members members;

    Model model(JsonReader json) {
      json.required(version, "format_version");
      return new Model(
          json.required(schema, "schema"),
          json.required(objective, "objective"),
          json.required(link, "link"),
          json.required(baseMargins, "base_margins"),
          json.required(trees, "trees"),
          terms,
          json.required(summary, "training"),
          baseScores,
          coverage,
          members);
    }
  }

  private Model innerModel() throws IOException {
    Fields fields = new Fields();
    top(fields);
    return fields.model(json);
  }

  private void top(Fields fields) throws IOException {
    json.object(
        name -> {
          switch (name) {
            case "format" -> fields.isOurs = json.text().equals(ModelWriter.FORMAT);
            case "format_version" -> {
              fields.version = json.integer();
              json.expect(
                  fields.version >= 1 && fields.version <= ModelWriter.VERSION,
                  "a version from 1 to " + ModelWriter.VERSION);
            }
            case "objective" -> fields.objective = json.text();
            case "link" -> fields.link = json.constant(Link.class);
            case "base_margins" -> fields.baseMargins = json.list(json::finite);
            case "base_scores" -> fields.baseScores = json.list(json::finite);
            case "schema" -> fields.schema = schema();
            case "trees" -> fields.trees = json.list(this::tree);
            case "terms" -> fields.terms = json.list(this::term);
            case "coverage" -> fields.coverage = CoverageFormat.read(json, this::innerModel);
            case "groups" -> fields.members = PackedModel.read(json);
            case "training" -> fields.summary = summary();
            case "checkpoint" -> checkpoint(fields);
            default -> json.skip();
          }
        });
  }

  private void checkpoint(Fields fields) throws IOException {
    json.object(
        name -> {
          switch (name) {
            case "fit" -> fields.fit = json.text();
            case "best_weights" -> fields.bestWeights = json.list(json::finite);
            default -> json.skip();
          }
        });
  }

  private Schema schema() throws IOException {
    var read =
        new Object() {
          @Nullable String label;
          @Nullable List<String> classes;
          List<Double> thresholds = List.of();
          boolean named = true;
          @Nullable Double missing;
          Dialect dialect = Dialect.COPPICE;
          @Nullable String groupColumn;
          @Nullable String baseMarginColumn;
          @Nullable String exposureColumn;
          @Nullable String upperBoundColumn;
          @Nullable List<Feature> features;
          @Nullable Map<String, Notation> notations;
          int notationsEdition = 1;
          List<String> labels = List.of();
        };
    json.object(
        name -> {
          switch (name) {
            case "label" -> read.label = json.text();
            case "labels" -> read.labels = json.list(json::text);
            case "classes" -> read.classes = json.list(json::text);
            case "thresholds" -> read.thresholds = json.list(json::finite);
            case "missing" -> read.missing = json.number();
            case "dialect" -> read.dialect = json.constant(Dialect.class);
            case "named" -> read.named = json.flag();
            case "group_column" -> read.groupColumn = json.text();
            case "exposure_column" -> read.exposureColumn = json.text();
            case "base_margin_column" -> read.baseMarginColumn = json.text();
            case "upper_bound_column" -> read.upperBoundColumn = json.text();
            case "features" -> read.features = json.list(this::feature);
            case "notations" -> read.notations = json.map(this::notation);
            case "notations_edition" -> read.notationsEdition = json.integer();
            default -> json.skip();
          }
        });
    return new Schema(
        json.required(read.features, "features"),
        read.named,
        json.required(read.missing, "missing"),
        read.dialect,
        json.required(read.label, "label"),
        json.required(read.classes, "classes"),
        read.groupColumn,
        read.baseMarginColumn,
        read.thresholds,
        read.notations == null
            ? Notations.UNKNOWN
            : new Notations(Math.max(1, read.notationsEdition), read.notations),
        read.upperBoundColumn,
        read.exposureColumn,
        read.labels);
  }

  private Notation notation() throws IOException {
    var read =
        new Object() {
          List<Notation.Trait> traits = List.of();
          int centuryStart;
          String currency = "";
          String unit = "";
          List<String> missing = List.of();
          List<String> literal = List.of();
          List<String> levels = List.of();
          String slot = "";
          List<String> pooled = List.of();
        };
    json.object(
        name -> {
          switch (name) {
            case "traits" -> read.traits = json.list(() -> json.constant(Notation.Trait.class));
            case "century_start" -> read.centuryStart = json.integer();
            case "missing" -> read.missing = json.list(json::text);
            case "literal" -> read.literal = json.list(json::text);
            case "levels" -> read.levels = json.list(json::text);
            case "pooled" -> read.pooled = json.list(json::text);
            case "currency" -> read.currency = json.text();
            case "unit" -> read.unit = json.text();
            case "slot" -> read.slot = json.text();
            default -> json.skip();
          }
        });
    return new Notation(
        Set.copyOf(read.traits),
        read.centuryStart,
        read.currency,
        read.unit,
        read.missing,
        read.literal,
        read.levels,
        read.slot,
        read.pooled);
  }

  private Feature feature() throws IOException {
    var read =
        new Object() {
          @Nullable String name;
          @Nullable FeatureType type;
          @Nullable List<String> categories;
          int other = -1;
          List<Integer> factors = List.of();
          Derivation.Kind kind = Derivation.Kind.NONE;
          String part = "";
          double scale;
          List<Addend> addends = List.of();
          Coding coding = Coding.NONE;
          List<Lookup.Test> tests = List.of();
          List<Double> operands = List.of();
          byte[] table = {};
          double otherwise;
        };
    json.object(
        name -> {
          switch (name) {
            case "name" -> read.name = json.text();
            case "type" -> read.type = json.constant(FeatureType.class);
            case "categories" -> read.categories = json.list(json::text);
            case "factors" -> read.factors = json.list(json::integer);
            case "derivation" -> read.kind = json.constant(Derivation.Kind.class);
            case "part" -> read.part = json.text();
            case "scale" -> read.scale = json.finite();
            case "addends" -> read.addends = json.list(this::addend);
            case "tests" -> read.tests = json.list(() -> json.constant(Lookup.Test.class));
            case "operands" -> read.operands = json.list(json::number);
            case "table" -> read.table = json.binary();
            case "otherwise" -> read.otherwise = json.number();
            case "coding" -> read.coding = json.constant(Coding.class);
            case "other" -> read.other = json.integer();
            default -> json.skip();
          }
        });
    FeatureType type = json.required(read.type, "type");
    return new Feature(
        json.required(read.name, "name"),
        type,
        !type.isCategorical() ? List.of() : json.required(read.categories, "categories"),
        read.other,
        read.factors,
        new Derivation(
            read.kind,
            read.part,
            read.scale,
            read.addends,
            read.kind != Derivation.Kind.LOOKUP
                ? null
                : new Lookup(
                    IntStream.range(0, Math.min(read.tests.size(), read.operands.size()))
                        .mapToObj(i -> new Lookup.Part(read.tests.get(i), read.operands.get(i)))
                        .toList(),
                    read.table,
                    (float) read.otherwise)),
        read.coding);
  }

  private Addend addend() throws IOException {
    Map<String, Double> levels = new HashMap<>();
    Map<String, Double> numbers = new HashMap<>();
    json.object(
        name -> {
          switch (name) {
            case "levels" -> levels.putAll(json.map(json::finite));
            case "share", "missing", "slope", "center", "least", "most" ->
                numbers.put(name, json.finite());
            default -> json.skip();
          }
        });
    return new Addend(
        json.required(numbers.get("share"), "share"),
        json.required(numbers.get("missing"), "missing"),
        numbers.getOrDefault("slope", 0.0),
        numbers.getOrDefault("center", 0.0),
        numbers.getOrDefault("least", 0.0),
        numbers.getOrDefault("most", 0.0),
        levels);
  }

  private Term term() throws IOException {
    var read =
        new Object() {
          int number = -1;
          int categorical = -1;
          int category = -1;
          List<Double> coefficients = List.of();
        };
    json.object(
        name -> {
          switch (name) {
            case "number" -> read.number = json.integer();
            case "categorical" -> read.categorical = json.integer();
            case "category" -> read.category = json.integer();
            case "coefficients" -> read.coefficients = json.list(json::finite);
            default -> json.skip();
          }
        });
    return new Term(read.number, read.categorical, read.category, read.coefficients);
  }

  private Tree tree() throws IOException {
    var read =
        new Object() {
          @Nullable Integer round;
          @Nullable Integer output;
          @Nullable Double weight;
          @Nullable List<Node> nodes;
        };
    json.object(
        name -> {
          switch (name) {
            case "round" -> read.round = json.integer();
            case "output" -> read.output = json.integer();
            case "weight" -> read.weight = json.finite();
            case "nodes" -> read.nodes = json.list(this::node);
            default -> json.skip();
          }
        });
    return new Tree(
        json.required(read.round, "round"),
        json.required(read.output, "output"),
        json.required(read.weight, "weight"),
        json.required(read.nodes, "nodes"));
  }

  private Node node() throws IOException {
    var read =
        new Object() {
          @Nullable Integer feature;
          @Nullable Double threshold;
          int categoriesBelow;
          @Nullable List<Integer> categories;
          boolean listedLeft = true;
          @Nullable LinearLeaf linear;
          @Nullable Boolean defaultLeft;
          @Nullable Integer left;
          @Nullable Double gain;
          @Nullable Double value;
          @Nullable Double cover;
          @Nullable List<Double> values;
          @Nullable Long rows;
          double impurity;
        };
    json.object(
        name -> {
          switch (name) {
            case "feature" -> read.feature = json.integer();
            case "threshold" -> read.threshold = json.number();
            case "categories" -> read.categories = json.list(json::integer);
            case "categories_below" -> {
              read.categoriesBelow = json.integer();
              json.expect(
                  read.categoriesBelow >= 0 && read.categoriesBelow <= MOST_LEADING,
                  "a number up to " + MOST_LEADING);
            }
            case "listed_left" -> read.listedLeft = json.flag();
            case "linear" -> read.linear = linear();
            case "default_left" -> read.defaultLeft = json.flag();
            case "left" -> read.left = json.integer();
            case "gain" -> read.gain = json.number();
            case "value" -> read.value = json.finite();
            case "values" -> read.values = json.list(json::finite);
            case "rows" -> read.rows = json.count();
            case "impurity" -> read.impurity = json.number();
            case "cover" -> read.cover = json.number();
            default -> json.skip();
          }
        });
    double cover = json.required(read.cover, "cover");
    if (read.values != null && read.left == null) {
      return Node.leaf(read.values.stream().mapToDouble(Double::doubleValue).toArray(), cover);
    }
    double value = json.required(read.value, "value");
    NodeStatistics statistics =
        read.rows == null ? null : new NodeStatistics(read.rows, read.impurity);
    if (read.feature == null && read.left == null) {
      return new Node(null, -1, value, 0, cover, read.linear, statistics);
    }
    int feature = json.required(read.feature, "feature");
    boolean defaultLeft = json.required(read.defaultLeft, "default_left");
    Split split;
    if (read.categories == null) {
      split = Split.below(feature, json.required(read.threshold, "threshold"), defaultLeft);
    } else {
      int[] listed =
          IntStream.concat(
                  IntStream.range(0, read.categoriesBelow),
                  read.categories.stream().mapToInt(Integer::intValue))
              .toArray();
      split =
          read.listedLeft
              ? Split.among(feature, listed, defaultLeft)
              : Split.outside(feature, listed, defaultLeft);
    }
    return new Node(
        split,
        json.required(read.left, "left"),
        value,
        json.required(read.gain, "gain"),
        cover,
        null,
        statistics);
  }

  private LinearLeaf linear() throws IOException {
    var read =
        new Object() {
          @Nullable Double constant;
          List<Integer> features = List.of();
          List<Double> coefficients = List.of();
        };
    json.object(
        name -> {
          switch (name) {
            case "constant" -> read.constant = json.finite();
            case "features" -> read.features = json.list(json::integer);
            case "coefficients" -> read.coefficients = json.list(json::finite);
            default -> json.skip();
          }
        });
    return new LinearLeaf(
        json.required(read.constant, "constant"), read.features, read.coefficients);
  }

  private TrainingSummary summary() throws IOException {
    var read =
        new Object() {
          Map<String, String> parameters = Map.of();
          long rows;
          long groups;
          List<RoundMetrics> history = List.of();
          @Nullable HeldOut heldOut;
          List<String> changes = List.of();
          Baseline baseline = Baseline.NONE;
        };
    json.object(
        name -> {
          switch (name) {
            case "parameters" -> read.parameters = json.map(json::text);
            case "rows" -> read.rows = json.count();
            case "groups" -> read.groups = json.count();
            case "held_out" -> read.heldOut = heldOut();
            case "changes" -> read.changes = json.list(json::text);
            case "baseline" -> read.baseline = BaselineFormat.read(json);
            case "history" -> read.history = json.list(this::round);
            default -> json.skip();
          }
        });
    return new TrainingSummary(
        read.parameters,
        read.rows,
        read.groups,
        read.history,
        read.heldOut,
        read.changes,
        read.baseline);
  }

  private HeldOut heldOut() throws IOException {
    var read =
        new Object() {
          int folds;
          long rows;
          String by = "";
          Map<String, Double> metrics = Map.of();
          Map<String, Double> constant = Map.of();
          List<Attempt> trials = List.of();
        };
    json.object(
        name -> {
          switch (name) {
            case "folds" -> read.folds = json.integer();
            case "rows" -> read.rows = json.count();
            case "by" -> read.by = json.text();
            case "metrics" -> read.metrics = json.map(json::number);
            case "constant" -> read.constant = json.map(json::number);
            case "trials" -> read.trials = json.list(() -> AttemptFormat.read(json));
            default -> json.skip();
          }
        });
    return new HeldOut(read.folds, read.rows, read.metrics, read.constant, read.by, read.trials);
  }

  private RoundMetrics round() throws IOException {
    var read =
        new Object() {
          @Nullable Integer round;
          Map<String, Double> training = Map.of();
          Map<String, Double> validation = Map.of();
        };
    json.object(
        name -> {
          switch (name) {
            case "round" -> read.round = json.integer();
            case "training" -> read.training = json.map(json::number);
            case "validation" -> read.validation = json.map(json::number);
            default -> json.skip();
          }
        });
    return new RoundMetrics(json.required(read.round, "round"), read.training, read.validation);
  }
}
