package coppice.serve.importer;

import coppice.base.storage.Storage;
import coppice.error.BadInputException;
import coppice.model.Model;
import coppice.serve.format.CompactFormat;
import coppice.serve.format.ModelReader;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Reads a model of any supported format, which it tells from the first bytes. */
public final class ModelLoader {
  /** Where the folder of a saved Spark stage has its model. */
  public static final String STAGE_MODEL = "/data/model.json";

  private static final int HEAD = 512;
  private static final String UTF8_MARK = "\u00EF\u00BB\u00BF";
  private static final Pattern XGBOOST_JSON =
      Pattern.compile("\\s*\\{\\s*\"(learner|version|Config|Model)\"");
  private static final Pattern XGBOOST_UBJSON = Pattern.compile("\\{[iUIlL]");
  private static final Pattern BOOSTED_TREES = Pattern.compile("\\s*\\{\\s*\"(numTrees|nodes)\"");
  private static final Pattern CATBOOST =
      Pattern.compile("\\s*\\{\\s*\"(ctr_data|features_info|model_info|oblivious_trees)\"");
  private static final Pattern LIGHTGBM = Pattern.compile("\\s*tree\\r?\\n");

  /** Files that people take for a model, by how they begin, and what to do with each. */
  private static final List<Map.Entry<String, String>> OTHER_KINDS =
      List.of(
          Map.entry(
              "\\x80[\\x02-\\x05][\\x95c]",
              "is a Python pickle; load it in Python, and write it with its booster's save_model"),
          Map.entry(
              "binf|(CONFIG-offset:)?.{100,}\\x00(gbtree|gblinear|dart)",
              "is in XGBoost's old binary format; convert it with XGBoost 1.0 to 3.0:"
                  + " xgboost.Booster(model_file='old.model').save_model('new.json')"),
          Map.entry(
              "\\s*(booster\\[0\\]|0:(\\[|leaf=)|\\[?\\s*\"?\\s*\\{\\s*\\\\?\"nodeid)",
              "is a dump of XGBoost's trees, which lacks the base score and the objective; write the model with save_model"),
          Map.entry(
              "\\s*\\{\\s*\"name\"\\s*:\\s*\"tree\"",
              "is LightGBM's JSON dump; write the text model with save_model"),
          Map.entry(
              "CBM1",
              "is in CatBoost's binary format; write it with save_model(path, format='json')"),
          Map.entry(
              "COPPICE[\\x02-\\x1F]",
              "has a newer compact form than this Coppice reads; use a newer release"),
          Map.entry("\\x1F\\x8B|PK\\x03\\x04", "is compressed; unpack it first"));

  private ModelLoader() {}

  /** Reads a file, or a folder that Coppice, XGBoost or boosted_trees saved on Spark. */
  public static Model load(Storage storage, String path, Consumer<String> notes) {
    try {
      for (String inside :
          storage.isFolder(path)
              ? List.of(STAGE_MODEL, "/forest.json", "/tree.json", "/part-00000")
              : List.<String>of()) {
        if (storage.exists(path + inside)) {
          return load(storage, path + inside, notes);
        }
      }
      if (storage.isFolder(path)) {
        return checked(path, "XGBoost", () -> XgboostFolder.read(storage, path, notes));
      }
      try (InputStream in = storage.open(path, 0)) {
        return read(in, storage.isRegularFile(path) ? storage.size(path) : 0, path, notes);
      }
    } catch (IOException e) {
      throw Storage.failure("read", path, e);
    }
  }

  /**
   * The stream stays the caller's to close.
   *
   * @param size its length if that is known, else 0
   * @param name what messages call it
   */
  public static Model read(InputStream stream, long size, String name, Consumer<String> notes)
      throws IOException {
    BufferedInputStream in = new BufferedInputStream(Limits.bounded(stream));
    if (head(in).startsWith(UTF8_MARK)) {
      in.skipNBytes(UTF8_MARK.length());
    }
    String head = head(in);
    boolean isLightgbm = LIGHTGBM.matcher(head).lookingAt();
    boolean isXgboost =
        XGBOOST_JSON.matcher(head).lookingAt() || XGBOOST_UBJSON.matcher(head).lookingAt();
    boolean isCatboost = CATBOOST.matcher(head).lookingAt();
    boolean isBoostedTrees = BOOSTED_TREES.matcher(head).lookingAt();
    return checked(
        name,
        isLightgbm
            ? "LightGBM"
            : isXgboost
                ? "XGBoost"
                : isBoostedTrees ? "boosted_trees" : isCatboost ? "CatBoost" : "",
        () -> {
          Limits.checkSize(size);
          if (head.startsWith(CompactFormat.MARK)) {
            return CompactFormat.read(in, name);
          } else if (isLightgbm) {
            return LightgbmModel.of(LightgbmText.read(in));
          } else if (isBoostedTrees) {
            return BoostedTreesModel.of(JsonDocuments.withDoubles(in));
          } else if (isCatboost) {
            return CatboostModel.of(JsonDocuments.withDoubles(in));
          } else if (isXgboost) {
            return XgboostModel.of(xgboostDocument(in), XgboostModel.Setting.NATIVE, notes);
          }
          refuseOtherKinds(head);
          return ModelReader.read(in, name);
        });
  }

  /** A booster's file, as JSON or UBJSON. */
  static Document xgboostDocument(BufferedInputStream in) throws IOException {
    String head = head(in);
    if (XGBOOST_UBJSON.matcher(head).lookingAt()) {
      return UbjsonParser.parse(in);
    }
    refuseOtherKinds(head);
    return JsonDocuments.withFloats(in);
  }

  private static void refuseOtherKinds(String head) {
    for (Map.Entry<String, String> kind : OTHER_KINDS) {
      if (Pattern.compile(kind.getKey(), Pattern.DOTALL).matcher(head).lookingAt()) {
        throw new Refusal(kind.getValue());
      }
    }
    if (head.isBlank()) {
      throw new Refusal("is empty");
    }
  }

  /** The first bytes, one char each, which stay to be read. */
  static String head(BufferedInputStream in) throws IOException {
    in.mark(HEAD);
    String head = new String(in.readNBytes(HEAD), StandardCharsets.ISO_8859_1);
    in.reset();
    return head;
  }

  private interface Reading {
    Model read() throws IOException;
  }

  /** Puts the file's name in every error. With no library, the reader has done that. */
  private static Model checked(String name, String library, Reading reading) throws IOException {
    try {
      Model model = reading.read();
      Limits.checkDepth(model);
      return model;
    } catch (Refusal e) {
      throw new BadInputException(name + " " + e.getMessage(), e);
    } catch (OutOfMemoryError e) {
      throw new BadInputException(name + " " + Limits.tooLargeForHeap().getMessage(), e);
    } catch (BadInputException e) {
      throw library.isEmpty()
          ? e
          : new BadInputException(
              name + " is a damaged " + library + " model: " + e.getMessage(), e);
    }
  }
}
