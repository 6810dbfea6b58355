package coppice.spark.stage;

import com.fasterxml.jackson.core.JsonProcessingException;
import coppice.Coppice;
import coppice.base.message.Names;
import coppice.base.storage.Storage;
import coppice.error.BadInputException;
import coppice.serve.format.JsonReader;
import coppice.serve.format.ModelReader;
import coppice.serve.importer.ModelLoader;
import coppice.spark.rdd.HadoopFiles;
import java.io.IOException;
import java.io.InputStream;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkEnv;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.param.Params;
import org.apache.spark.ml.util.DefaultParamsWriter;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * Saves and loads stages: Spark's own {@code metadata}, and for a model {@code data/model.json} and
 * {@code data/stage.json}. The metadata is read here, so that an unknown Param only warns.
 */
public final class Persistence {
  private static final String STAGE_FILE = "/data/stage.json";
  private static final String MLLIB = "org.apache.spark.ml.";

  /** The columns of scoring that xgboost.spark calls otherwise. */
  private static final Map<String, String> PYTHONS_NAMES =
      Map.of("base_margin_col", "baseMarginCol", "pred_contrib_col", "contribPredictionCol");

  /** The fields of Spark's metadata, each Param's value as JSON. */
  record Saved(
      String className,
      String uid,
      int numFeatures,
      Map<String, String> values,
      Map<String, String> defaults) {}

  private Persistence() {}

  /** Hadoop's file systems if Spark runs, else this machine's. */
  public static Storage storage() {
    SparkEnv running = SparkEnv.get();
    return running != null && running.executorId().equals("driver")
        ? HadoopFiles.of(SparkContext.getOrCreate())
        : Storage.LOCAL;
  }

  /**
   * The files of a reader or a writer. A Spark Connect server keeps its models on its own disk,
   * whatever the default file system, and says so only through a flag of the thread.
   */
  private static Storage storage(SparkContext spark) {
    try {
      Class<?> type = Class.forName(MLLIB + "util.ReadWriteUtils$");
      Object flag =
          type.getMethod("localSavingModeState").invoke(type.getField("MODULE$").get(null));
      return ((ThreadLocal<?>) flag).get() instanceof Boolean local && local
          ? Storage.LOCAL
          : HadoopFiles.of(spark);
    } catch (ReflectiveOperationException olderSpark) {
      return HadoopFiles.of(spark);
    }
  }

  /** Whether Spark saved a stage or a pipeline here. */
  public static boolean isSavedStage(String path) {
    try {
      return storage().isFolder(path + "/metadata");
    } catch (IOException e) {
      throw Storage.failure("read", path, e);
    }
  }

  /**
   * Refuses now what could not be saved, since a pipeline overwrites by deleting first. A frame to
   * validate on is data and no setting, so it is left out; a fitted validator holds its estimator,
   * and must save.
   */
  public static MLWriter writer(Params given, @Nullable StageData data) {
    Params stage = given;
    if (new Settings(given).isSet("evalDataset")) {
      StageLog.warning(given.uid() + ": evalDataset is not saved; set it again after loading");
      stage = given.copy(ParamMap.empty());
      stage.clear(stage.getParam("evalDataset"));
    }
    for (Param<?> param : stage.params()) {
      if (TableParams.isUnsaved(param) && stage.isSet(param)) {
        throw new BadInputException(
            param.name() + " holds an object, which cannot be saved; clear it first");
      }
    }
    return new StageWriter(stage, data);
  }

  /** Public, because Py4J calls it by reflection. */
  public static final class StageWriter extends MLWriter {
    private final Params stage;
    private final @Nullable StageData data;

    private StageWriter(Params stage, @Nullable StageData data) {
      this.stage = stage;
      this.data = data;
    }

    /** Spark's own deletes the old stage first. This one writes beside it, and then swaps. */
    @Override
    public void save(String path) throws IOException {
      Storage storage = storage(sc());
      if (!shouldOverwrite() && storage.exists(path)) {
        super.save(path); // Refuses, in Spark's words.
        return;
      }
      try {
        String target = storage.absolute(path);
        String fresh = target + Storage.temporaryName();
        try {
          saveImpl(fresh);
          Storage.swap(storage, fresh, target);
        } finally {
          storage.deleteAll(fresh);
        }
      } catch (IOException e) {
        throw Storage.failure("write", path, e);
      }
    }

    @Override
    public void saveImpl(String path) {
      Storage storage = storage(sc());
      StageData own = data;
      try {
        new DefaultParamsWriter(stage).session(sparkSession()).save(path);
        if (own != null) {
          storage.makeFolder(path + "/data");
          storage.replace(path + STAGE_FILE, own::write);
          storage.replace(path + ModelLoader.STAGE_MODEL, out -> Coppice.save(own.model(), out));
        }
      } catch (IOException e) {
        throw Storage.failure("write", path, e);
      }
    }
  }

  /** Public, because Py4J calls it by reflection. */
  public static final class StageReader<T> extends MLReader<T> {
    private final Loading<T> loading;

    private StageReader(Loading<T> loading) {
      this.loading = loading;
    }

    @Override
    public T load(String path) {
      try {
        return loading.load(sparkSession(), storage(sc()), path);
      } catch (JsonProcessingException e) {
        throw new BadInputException(path + " is a damaged stage: " + ModelReader.reason(e), e);
      } catch (IOException e) {
        throw Storage.failure("read", path, e);
      }
    }
  }

  private interface Loading<T> {
    T load(SparkSession spark, Storage storage, String path) throws IOException;
  }

  /** Reads an estimator of this class, or MLlib's of the same name. */
  public static <T extends Params> MLReader<T> estimatorReader(
      Class<T> type, Function<String, T> make) {
    return new StageReader<>(
        (spark, storage, path) -> {
          Saved saved = metadata(storage, path);
          checkClass(saved, type, path);
          return restore(make.apply(saved.uid), saved, name -> true, path);
        });
  }

  /**
   * Reads a model stage of this class, MLlib's of the same name, or anything that {@link
   * Coppice#load} reads.
   */
  public static <T extends Params> MLReader<T> modelReader(
      Class<T> type, BiFunction<String, StageData, T> make) {
    return new StageReader<>(
        (spark, storage, path) -> {
          Optional<Saved> found =
              storage.isFolder(path) ? Optional.of(metadata(storage, path)) : Optional.empty();
          if (found.isEmpty() || found.get().className.contains("xgboost")) {
            T stage =
                make.apply(
                    found.map(Saved::uid).orElseGet(() -> Uid.random(type.getSimpleName())),
                    StageData.of(ModelLoader.load(storage, path, StageLog::warning)));
            return found
                .map(
                    saved ->
                        restore(
                            stage,
                            saved,
                            name ->
                                stage.hasParam(name)
                                    && name.matches(".*Cols?|thresholds|treeLimit"),
                            path))
                .orElse(stage);
          }
          Saved saved = found.get();
          checkClass(saved, type, path);
          StageData data;
          if (saved.className.startsWith(MLLIB)) {
            data =
                StageData.of(
                    MllibFolder.read(
                        spark,
                        path,
                        saved.numFeatures,
                        saved.className.endsWith("ClassificationModel")));
          } else {
            try (InputStream in = storage.open(path + STAGE_FILE, 0)) {
              data =
                  StageData.read(
                      ModelLoader.load(storage, path + ModelLoader.STAGE_MODEL, StageLog::warning),
                      in);
            }
          }
          return restore(make.apply(saved.uid, data), saved, name -> true, path);
        });
  }

  private static void checkClass(Saved saved, Class<?> type, String path) {
    if (!saved.className.equals(type.getName())
        && !(saved.className.startsWith(MLLIB)
            && saved.className.endsWith("." + type.getSimpleName()))) {
      throw new BadInputException(
          path + " holds a " + saved.className + ", not a " + type.getName());
    }
  }

  private static <T extends Params> T restore(
      T stage, Saved saved, Predicate<String> wanted, String path) {
    saved.defaults.forEach(
        (name, json) -> {
          if (wanted.test(name) && stage.hasParam(name)) {
            stage.setDefault(stage.getParam(name), TableParams.decode(stage.getParam(name), json));
          }
        });
    saved.values.forEach(
        (name, json) -> {
          if (wanted.test(name) && stage.hasParam(name)) {
            stage.set(name, TableParams.decode(stage.getParam(name), json));
          } else if (wanted.test(name)) {
            StageLog.warning(
                path
                    + " sets the Param "
                    + Names.quote(name)
                    + ", which this Coppice does not have and passes over");
          }
        });
    return stage;
  }

  private static Saved metadata(Storage storage, String path) throws IOException {
    String folder = path + "/metadata";
    // A Spark Connect server writes it as one file when it moves a model out of its memory.
    if (storage.isRegularFile(folder)) {
      try (InputStream in = storage.open(folder, 0)) {
        return metadata(in);
      }
    }
    for (String name : storage.isFolder(folder) ? storage.list(folder) : List.<String>of()) {
      if (name.startsWith("part-") && storage.size(folder + "/" + name) > 0) {
        try (InputStream raw = storage.open(folder + "/" + name, 0);
            InputStream in = storage.unpack(name, raw)) {
          return metadata(in);
        }
      }
    }
    throw new BadInputException(
        path
            + (storage.exists(path)
                ? " is not a saved stage: it has no metadata"
                : " does not exist"));
  }

  private static Saved metadata(InputStream in) throws IOException {
    var read =
        new Object() {
          @Nullable String className;
          @Nullable String uid;
          int numFeatures;
          Map<String, String> values = Map.of();
          Map<String, String> defaults = Map.of();
        };
    try (JsonReader json = new JsonReader(in)) {
      json.allowNonFinite();
      json.object(
          name -> {
            switch (name) {
              case "class" -> read.className = json.text();
              case "uid" -> read.uid = json.text();
              case "numFeatures" -> read.numFeatures = json.integer();
              case "paramMap" -> read.values = params(json);
              case "defaultParamMap" -> read.defaults = params(json);
              default -> json.skip();
            }
          });
      return new Saved(
          json.required(read.className, "class"),
          json.required(read.uid, "uid"),
          read.numFeatures,
          read.values,
          read.defaults);
    }
  }

  private static Map<String, String> params(JsonReader json) throws IOException {
    Map<String, String> values = new LinkedHashMap<>();
    json.object(name -> values.put(PYTHONS_NAMES.getOrDefault(name, name), json.verbatim()));
    return values;
  }
}
