package coppice.serve.format;

import coppice.model.Baseline;
import coppice.model.Distribution;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The baseline in a model file. */
final class BaselineFormat {
  private BaselineFormat() {}

  static void write(Baseline baseline, JsonWriter json) throws IOException {
    json.name("inputs").array(baseline.inputs(), own -> json.object(() -> write(own, json)));
    json.name("scores").array(baseline.scores(), own -> json.object(() -> write(own, json)));
    json.name("held_out").flag(baseline.heldOut());
  }

  private static void write(Distribution own, JsonWriter json) throws IOException {
    json.name("index").integer(own.index());
    json.name("rows").integer(own.rows());
    if (own.categories().isEmpty()) {
      json.name("cuts").array(own.cuts(), json::number);
    } else {
      json.name("categories").array(own.categories(), position -> json.integer(position));
    }
    json.name("shares").array(own.shares(), json::number);
  }

  static Baseline read(JsonReader json) throws IOException {
    var read =
        new Object() {
          List<Distribution> inputs = List.of();
          List<Distribution> scores = List.of();
          boolean heldOut;
        };
    json.object(
        name -> {
          switch (name) {
            case "inputs" -> read.inputs = json.list(() -> distribution(json));
            case "scores" -> read.scores = json.list(() -> distribution(json));
            case "held_out" -> read.heldOut = json.flag();
            default -> json.skip();
          }
        });
    return new Baseline(read.inputs, read.scores, read.heldOut);
  }

  private static Distribution distribution(JsonReader json) throws IOException {
    var read =
        new Object() {
          @Nullable Integer index;
          long rows;
          List<Double> cuts = List.of();
          List<Integer> categories = List.of();
          List<Double> shares = List.of();
        };
    json.object(
        name -> {
          switch (name) {
            case "index" -> read.index = json.integer();
            case "rows" -> read.rows = json.count();
            case "cuts" -> read.cuts = json.list(json::number);
            case "categories" -> read.categories = json.list(json::integer);
            case "shares" -> read.shares = json.list(json::finite);
            default -> json.skip();
          }
        });
    return new Distribution(
        json.required(read.index, "index"), read.rows, read.cuts, read.categories, read.shares);
  }
}
