package coppice.serve.format;

import coppice.model.Attempt;
import java.io.IOException;
import java.util.Map;

/** A search's trial in a model file. */
final class AttemptFormat {
  private AttemptFormat() {}

  static void write(Attempt trial, JsonWriter json) throws IOException {
    json.object(
        () -> {
          json.name("settings").object(trial.settings(), json::text);
          json.name("metric").text(trial.metric());
          json.name("value").number(trial.value());
          json.name("rounds").integer(trial.rounds());
          json.name("dropped").flag(trial.dropped());
        });
  }

  static Attempt read(JsonReader json) throws IOException {
    var read =
        new Object() {
          Map<String, String> settings = Map.of();
          String metric = "";
          double value = Double.NaN;
          int rounds;
          boolean dropped;
        };
    json.object(
        name -> {
          switch (name) {
            case "settings" -> read.settings = json.map(json::text);
            case "metric" -> read.metric = json.text();
            case "value" -> read.value = json.number();
            case "rounds" -> read.rounds = json.integer();
            case "dropped" -> read.dropped = json.flag();
            default -> json.skip();
          }
        });
    return new Attempt(read.settings, read.metric, read.value, read.rounds, read.dropped);
  }
}
