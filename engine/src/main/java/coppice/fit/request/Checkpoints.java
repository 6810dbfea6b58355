package coppice.fit.request;

import coppice.base.math.Hash;
import coppice.base.storage.Storage;
import coppice.base.storage.StoreThread;
import coppice.error.BadInputException;
import coppice.fit.binning.Profile;
import coppice.fit.formula.Design;
import coppice.fit.parameter.Parameter;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import coppice.fit.problem.Progress;
import coppice.model.Baseline;
import coppice.model.Coding;
import coppice.model.Feature;
import coppice.model.Model;
import coppice.model.Notations;
import coppice.serve.format.Checkpoint;
import coppice.serve.format.ModelReader;
import coppice.serve.format.ModelWriter;
import coppice.table.Column;
import coppice.training.RoundListener;
import coppice.training.TrainingOptions;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.ObjectOutputStream;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.Callable;

/**
 * The checkpoints of one fit, in a folder that other fits may share. A file's name and its content
 * both carry a hash of the rows and the parameters, so no other fit can resume from it.
 *
 * <p>Checkpoints only save time, so a store that is slow or failing gives a warning, and the fit
 * waits for it only briefly.
 */
public final class Checkpoints {
  private static final Duration TO_ANSWER = Duration.ofSeconds(10);

  /** For a checkpoint that is known to be there, and may be large. */
  private static final Duration TO_READ = Duration.ofSeconds(60);

  private final Storage storage;
  private final String folder;
  private final int interval;
  private final String fit;

  /** What the fit was called before empty text had a hash of its own; mostly the same. */
  private final String formerFit;

  private final RoundListener listener;

  Checkpoints(Storage storage, Parameters parameters, Request request, Profile profile) {
    this.storage = storage;
    this.interval = parameters.get(ParameterTable.CHECKPOINT_INTERVAL);
    this.folder = folder(parameters);
    Optional<Model> initial =
        request.options().initialModel().map(model -> shaping(model, profile));
    this.fit =
        folder.isEmpty() ? "" : identify(parameters, request, initial, profile.fingerprint());
    this.formerFit =
        folder.isEmpty() || profile.formerFingerprint() == profile.fingerprint()
            ? fit
            : identify(parameters, request, initial, profile.formerFingerprint());
    this.listener = request.listener();
  }

  private Checkpoints(Checkpoints other) {
    storage = other.storage;
    interval = other.interval;
    listener = other.listener;
    folder = "";
    fit = "";
    formerFit = "";
  }

  /** Those of a fit that keeps none. */
  public Checkpoints none() {
    return new Checkpoints(this);
  }

  /** An initial model without the fields that this fit's trees do not depend on. */
  private static Model shaping(Model model, Profile profile) {
    List<Feature> features =
        model.schema().features().stream().map(own -> own.withCoding(Coding.NONE)).toList();
    return model
        .withSchema(model.schema().withFeatures(features).withNotations(Notations.UNKNOWN))
        .withSummary(model.summary().withBaseline(Baseline.NONE))
        .withBaseScores(profile.hasBaseMargins() ? model.baseScores() : List.of());
  }

  /** Empty if there are to be no checkpoints. */
  private static String folder(Parameters parameters) {
    return parameters.get(ParameterTable.CHECKPOINT_INTERVAL) > 0
        ? parameters.get(ParameterTable.CHECKPOINT_PATH)
        : "";
  }

  /** Fails now if the folder is one that could never be written. */
  public static void checkWritable(Storage storage, Parameters parameters, RoundListener listener) {
    String folder = folder(parameters);
    try {
      if (!folder.isEmpty()) {
        within(
            TO_ANSWER,
            () -> {
              storage.makeFolder(folder);
              storage.checkWritable(folder + "/checkpoint");
              return true;
            });
      }
    } catch (IOException e) {
      BadInputException failure = Storage.failure("write checkpoints to", folder, e);
      if (Storage.isLasting(e)) {
        throw failure;
      }
      listener.warn(failure.getMessage() + "; the fit goes on");
    }
  }

  private static <T> T within(Duration patience, Callable<T> operation) throws IOException {
    return StoreThread.start(() -> StoreThread.retrying(operation)).await(patience);
  }

  private static String identify(
      Parameters parameters, Request request, Optional<Model> initial, long fingerprint) {
    TrainingOptions options = request.options();
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeLong(fingerprint);
      out.writeBoolean(request.isAutomatic());
      // In automatic mode a parameter that is given as its default is one less to choose.
      for (Parameter<?> parameter : ParameterTable.all()) {
        if (parameter.topic() != Parameter.Topic.EXECUTION && parameters.isGiven(parameter)) {
          out.writeLong(Hash.of(parameter.name() + "=" + parameters.asMap().get(parameter.name())));
        }
      }
      for (Column column : request.header().features()) {
        out.writeLong(Hash.of(column.type() + column.name()));
      }
      for (Design.Effect effect : request.frontEnd().design().effects()) {
        out.writeLong(Hash.of(effect.number(), effect.categorical()));
      }
      if (initial.isPresent()) {
        ModelWriter.write(initial.get(), out);
      }
      out.writeObject(options.objective().orElse(null));
      out.writeObject(options.metrics().toArray());
    } catch (IOException e) {
      throw new BadInputException(
          "checkpoint_path needs the custom objective and metrics to be Serializable, to recognise them: "
              + e.getMessage()
              + " is not",
          e);
    }
    return String.format(
        Locale.ROOT, "%016x", Hash.of(bytes.toString(StandardCharsets.ISO_8859_1)));
  }

  /** The newest whole checkpoint of this fit. */
  Optional<Checkpoint> latest() {
    if (folder.isEmpty()) {
      return Optional.empty();
    }
    return latest(fit).or(() -> formerFit.equals(fit) ? Optional.empty() : latest(formerFit));
  }

  private Optional<Checkpoint> latest(String owner) {
    try {
      return within(TO_ANSWER, () -> filesOf(owner)).stream()
          .map(name -> read(folder + "/" + name, owner))
          .flatMap(Optional::stream)
          .findFirst();
    } catch (IOException e) {
      warn("look for checkpoints in", folder, e, "the fit starts from its first round");
      return Optional.empty();
    }
  }

  private Optional<Checkpoint> read(String path, String owner) {
    byte[] bytes;
    try {
      bytes =
          within(
              TO_READ,
              () -> {
                try (InputStream in = storage.open(path, 0)) {
                  return in.readAllBytes();
                }
              });
    } catch (IOException e) {
      warn("read", path, e, "the fit passes over it");
      return Optional.empty();
    }
    try {
      Checkpoint checkpoint = ModelReader.readCheckpoint(new ByteArrayInputStream(bytes), path);
      if (checkpoint.fit().equals(owner)) {
        int rounds = Progress.after(checkpoint.model()).rounds();
        listener.note("resuming after round " + rounds + ", from " + path);
        return Optional.of(checkpoint);
      }
      listener.note("passing over " + path + ", which belongs to another fit");
    } catch (IOException | BadInputException e) {
      listener.note("passing over " + path + ", which is not whole");
    }
    return Optional.empty();
  }

  /** At the end of the pass in which an interval ends. */
  public boolean isDue(int rounds, int perPass) {
    return !folder.isEmpty() && rounds % perPass == 0 && rounds % interval < perPass;
  }

  private String searchFile() {
    return folder + "/search-" + fit + ".txt";
  }

  /** The lines that this fit's search last saved, if any. */
  public List<String> ofSearch() {
    try {
      return folder.isEmpty()
          ? List.of()
          : within(
              TO_ANSWER,
              () -> {
                if (!storage.exists(searchFile())) {
                  return List.<String>of();
                }
                try (InputStream in = storage.open(searchFile(), 0)) {
                  return new String(in.readAllBytes(), StandardCharsets.UTF_8).lines().toList();
                }
              });
    } catch (IOException e) {
      warn("read", searchFile(), e, "the search starts from its first trial");
      return List.of();
    }
  }

  public void saveSearch(List<String> lines) {
    try {
      if (!folder.isEmpty()) {
        within(
            TO_ANSWER,
            () -> {
              storage.replace(
                  searchFile(),
                  out -> out.write(String.join("\n", lines).getBytes(StandardCharsets.UTF_8)));
              return true;
            });
      }
    } catch (IOException e) {
      warn("write", searchFile(), e, "the search goes on");
    }
  }

  public CheckpointWriter writer() {
    return new CheckpointWriter(folder, listener);
  }

  /** What saves a checkpoint. It keeps the one before too, in case a store damages the last. */
  public Callable<Boolean> saving(Model soFar, int rounds, List<Double> bestWeights) {
    String name = String.format(Locale.ROOT, "checkpoint-%s-%09d.json", fit, rounds);
    Checkpoint checkpoint = new Checkpoint(soFar, fit, bestWeights);
    return () -> {
      storage.makeFolder(folder);
      storage.replace(folder + "/" + name, out -> ModelWriter.write(checkpoint, out));
      for (String old :
          filesOf(fit).stream().filter(other -> other.compareTo(name) < 0).skip(1).toList()) {
        storage.delete(folder + "/" + old);
      }
      return true;
    };
  }

  /** The names of a fit's files, newest first. */
  private List<String> filesOf(String owner) throws IOException {
    return storage.list(folder).stream()
        .filter(name -> name.matches("checkpoint-" + owner + "-\\d+\\.json"))
        .sorted(Comparator.reverseOrder())
        .toList();
  }

  private void warn(String verb, String path, IOException failure, String outcome) {
    listener.warn(Storage.failure(verb, path, failure).getMessage() + "; " + outcome);
  }
}
