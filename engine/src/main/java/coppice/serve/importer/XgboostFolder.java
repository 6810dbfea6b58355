package coppice.serve.importer;

import coppice.base.storage.Storage;
import coppice.model.Dialect;
import coppice.model.Model;
import coppice.read.value.Numbers;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;

/** The folder that XGBoost4J-Spark or xgboost.spark saves: Spark's metadata beside a booster. */
final class XgboostFolder {
  /**
   * Where the booster is. XGBoost4J-Spark has the first name from 3.0, since when it makes sparse
   * vectors dense. The last is xgboost.spark's folder of text.
   */
  private static final List<String> BOOSTERS =
      List.of(
          "data/model", "data/XGBoostClassificationModel", "data/XGBoostRegressionModel", "model");

  private XgboostFolder() {}

  static Model read(Storage storage, String folder, Consumer<String> notes) throws IOException {
    for (String booster : BOOSTERS) {
      String path = folder + "/" + booster;
      if (storage.exists(path) && storage.isFolder(folder + "/metadata")) {
        boolean isText = storage.isFolder(path);
        Limits.checkSize(isText ? 0 : storage.size(path));
        XgboostModel.Setting setting = setting(metadata(storage, folder + "/metadata"), booster);
        try (InputStream stream = isText ? JoinedLines.of(storage, path) : storage.open(path, 0)) {
          BufferedInputStream in = new BufferedInputStream(Limits.bounded(stream));
          // The oldest classifiers put their number of classes in front.
          if (ModelLoader.head(in).matches("(?s)\\x00\\x00..\\{.*")) {
            in.skipNBytes(4);
          }
          return XgboostModel.of(ModelLoader.xgboostDocument(in), setting, notes);
        }
      }
    }
    throw new Refusal(
        "is a folder, and not a model that Coppice or XGBoost saved on Spark"
            + (storage.isFolder(folder + "/stages")
                ? "; of a pipeline, name the model's own folder under stages"
                : ""));
  }

  private static Document metadata(Storage storage, String folder) throws IOException {
    try (InputStream in = JoinedLines.of(storage, folder)) {
      return JsonDocuments.withFloats(Limits.bounded(in));
    }
  }

  private static XgboostModel.Setting setting(Document metadata, String booster) {
    Function<String, Optional<Document>> parameter =
        name ->
            metadata
                .get("paramMap")
                .find(name)
                .or(
                    () ->
                        metadata.find("defaultParamMap").flatMap(defaults -> defaults.find(name)));
    return new XgboostModel.Setting(
        parameter.apply("missing").map(marker -> Numbers.parse(marker.text())).orElse(Double.NaN),
        booster.startsWith("data/XGBoost") ? Dialect.XGBOOST : Dialect.XGBOOST_SPARK,
        parameter
            .apply("featuresCols")
            .or(() -> parameter.apply("features_cols"))
            .map(Document::texts)
            .orElse(List.of()),
        List.of(metadata.get("paramMap")));
  }
}
