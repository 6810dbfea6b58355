package coppice.cli;

import static org.assertj.core.api.Assertions.assertThat;

import coppice.base.annotation.Internal;
import coppice.boostedtrees.Program;
import coppice.cli.console.Console;
import coppice.fit.parameter.LogitTable;
import coppice.fit.parameter.Parameter;
import coppice.fit.parameter.ParameterTable;
import coppice.spark.CoppiceClassifier;
import coppice.spark.CoppiceLogit;
import coppice.spark.CoppiceRanker;
import coppice.spark.CoppiceRegressor;
import coppice.spark.Shell;
import coppice.spark.mllib.GBTClassifier;
import coppice.spark.mllib.GBTRegressor;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.ml.param.Params;
import org.junit.jupiter.api.Test;

/**
 * Holds what the manual shows to the listings in api. What it does not show is free to change. With
 * -Dcoppice.writeDocs=true it adds new entries, and never takes one out.
 */
class SurfaceTest {
  /** The manual promises all that the originals of these have. */
  private static final Pattern IMITATIONS = Pattern.compile("GBT|boosted_trees");

  private static final Map<String, List<String>> PACKAGES =
      Map.of(
          "engine",
          List.of(
              "coppice",
              "coppice.error",
              "coppice.model",
              "coppice.score",
              "coppice.table",
              "coppice.training"),
          "spark-integration",
          List.of("coppice.spark", "coppice.spark.mllib", "boosted_trees.spark"));

  /**
   * The words that the README, the manual and the examples have as code, in {@link #plain} form.
   */
  private static Set<String> shownWords() throws IOException {
    Pattern code = Pattern.compile("(?s)```.*?```|`[^`]*`");
    StringBuilder text = new StringBuilder();
    try (Stream<Path> docs = Files.list(Shell.ROOT.resolve("docs"));
        Stream<Path> examples = Files.list(Shell.ROOT.resolve("examples"))) {
      Stream.concat(docs, Stream.of(Shell.ROOT.resolve("README.md")))
          .filter(page -> page.toString().matches(".*(?<!architecture|contributing)\\.md"))
          .forEach(
              page ->
                  code.matcher(Shell.read(page))
                      .results()
                      .forEach(found -> text.append(found.group())));
      examples
          .filter(file -> !file.toString().endsWith(".csv"))
          .forEach(file -> text.append(Shell.read(file)));
    }
    return Pattern.compile("[^\\w-]+")
        .splitAsStream(text)
        .map(SurfaceTest::plain)
        .collect(Collectors.toSet());
  }

  /** One form for all spellings of a name, and for a Param's getter and setter. */
  private static String plain(String name) {
    return name.replaceFirst("^[gs]et(?=[A-Z])", "")
        .replaceAll("[_-]", "")
        .toLowerCase(Locale.ROOT);
  }

  /**
   * The manual shows an entry if it has the name that the first group of {@code naming} finds
   * there.
   */
  private static void check(String name, String naming, Stream<String> entries) throws IOException {
    Path listing = Shell.ROOT.resolve("api").resolve(name);
    Set<String> now = entries.collect(Collectors.toSet());
    Set<String> listed = new TreeSet<>(Files.readAllLines(listing));
    assertThat(listed.stream().filter(entry -> !now.contains(entry)))
        .as(
            "entries of api/%s that have gone or changed; a break needs its upgrade step in CHANGELOG.md",
            name)
        .isEmpty();
    Set<String> words = shownWords();
    List<String> shown =
        now.stream()
            .filter(
                entry ->
                    IMITATIONS.matcher(entry).find()
                        || words.contains(plain(entry.replaceFirst(naming, "$1"))))
            .toList();
    if (Boolean.getBoolean("coppice.writeDocs")) {
      listed.addAll(shown);
      Files.write(listing, listed);
    }
    assertThat(shown).isNotEmpty();
    assertThat(listed)
        .as("run with -Dcoppice.writeDocs=true to list new entries")
        .containsAll(shown);
  }

  private static List<Class<?>> supported() throws IOException, ClassNotFoundException {
    List<Class<?>> classes = new ArrayList<>(List.of(Main.class));
    for (Map.Entry<String, List<String>> module : PACKAGES.entrySet()) {
      for (String name : module.getValue()) {
        try (Stream<Path> files =
            Files.list(
                Shell.ROOT.resolve(module.getKey() + "/src/main/java/" + name.replace('.', '/')))) {
          for (String file :
              files
                  .map(path -> path.getFileName().toString())
                  .filter(file -> file.matches("[A-Z]\\w*\\.java"))
                  .toList()) {
            classes.add(Class.forName(name + "." + file.replace(".java", "")));
          }
        }
      }
    }
    return classes.stream()
        .filter(type -> !type.isAnnotationPresent(Internal.class))
        .flatMap(
            type ->
                Stream.concat(Stream.of(type), Stream.of(type.getDeclaredClasses()))
                    .filter(own -> Modifier.isPublic(own.getModifiers() & type.getModifiers())))
        .toList();
  }

  private static <T extends AnnotatedElement & Member> Stream<String> members(
      T[] members, Function<T, String> text) {
    return Stream.of(members)
        .filter(
            member ->
                Modifier.isPublic(member.getModifiers())
                    && !member.isSynthetic()
                    && !member.isAnnotationPresent(Internal.class))
        .map(text);
  }

  private static Stream<String> entries(Class<?> type) {
    return Stream.of(
            Stream.of(type.toGenericString()),
            Stream.concat(
                    Stream.ofNullable(type.getGenericSuperclass()),
                    Stream.of(type.getGenericInterfaces()))
                .filter(above -> above != Object.class)
                .map(above -> "is " + above.getTypeName()),
            members(type.getDeclaredConstructors(), Constructor::toGenericString),
            members(type.getDeclaredFields(), Field::toGenericString),
            members(type.getDeclaredMethods(), Method::toGenericString))
        .flatMap(lines -> lines)
        .map(
            line ->
                type.getName()
                    + ": "
                    + line.replace(type.getName() + ".", "")
                        .replaceAll("public |java\\.(lang|util)\\.(?=[A-Z])", ""));
  }

  @Test
  void java() throws Exception {
    // A method or constructor, else a constant, else the type.
    check(
        "java.txt",
        "(?:.*?(?=\\w+\\()|.*static final \\S+ (?=[A-Z_]+$)|[\\w.$]*[.$](?=\\w+:))(\\w+).*",
        supported().stream().flatMap(SurfaceTest::entries));
  }

  @Test
  void noSupportedSignatureHasAnInternalType() throws Exception {
    Set<String> known = supported().stream().map(Class::getName).collect(Collectors.toSet());
    Pattern own = Pattern.compile("coppice(\\.[a-z]+)*\\.[A-Z][\\w$]*");
    assertThat(
            supported().stream()
                .flatMap(SurfaceTest::entries)
                .flatMap(entry -> own.matcher(entry).results())
                .map(MatchResult::group)
                .distinct())
        .isSubsetOf(known);
  }

  private static Stream<String> flags(picocli.CommandLine.Model.CommandSpec command) {
    return Stream.concat(
        command.options().stream()
            .filter(
                option ->
                    !(option.userObject() instanceof Parameter<?> parameter)
                        || option.longestName().equals(parameter.flag()))
            .flatMap(
                option ->
                    Stream.of(option.names())
                        .map(
                            name ->
                                command.qualifiedName()
                                    + " "
                                    + name
                                    + (option.arity().max() > 0 ? " VALUE" : "")
                                    + (option.required() ? " (required)" : ""))),
        command.subcommands().values().stream().flatMap(below -> flags(below.getCommandSpec())));
  }

  @Test
  void flags() throws IOException {
    List<String> flags = new ArrayList<>();
    Console.run(
        OutputStream.nullOutputStream(),
        System.err,
        console -> flags(Main.commands(console).getCommandSpec()).forEach(flags::add));
    check(
        "flags.txt",
        ".* -([\\w-]+).*",
        Stream.concat(
            flags.stream(),
            Stream.of(Program.values())
                .flatMap(
                    program ->
                        Pattern.compile(" ")
                            .splitAsStream(program.flags())
                            .map(flag -> "boosted_trees " + program + " --" + flag))));
  }

  private static Stream<String> parameters(String table, List<Parameter<?>> rows) {
    return rows.stream()
        .flatMap(
            row ->
                Stream.of(
                        Stream.of("= " + Objects.toString(row.fallback(), "(none)")),
                        row.aliases().stream().map(alias -> "also " + alias),
                        row.domain().choices().stream().map(choice -> "takes " + choice))
                    .flatMap(facts -> facts)
                    .map(fact -> table + " " + row.name() + " " + fact));
  }

  @Test
  void parametersAndDefaults() throws IOException {
    Stream<String> stages =
        Stream.<Params>of(
                new CoppiceClassifier(),
                new CoppiceRegressor(),
                new CoppiceRanker(),
                new CoppiceLogit(),
                new GBTClassifier(),
                new GBTRegressor())
            .flatMap(
                stage ->
                    Stream.of(stage.params())
                        .map(param -> stage.getParam(param.name()))
                        .map(
                            param ->
                                stage.getClass().getSimpleName()
                                    + " "
                                    + param.name()
                                    + " = "
                                    + (stage.hasDefault(param)
                                        ? param.jsonEncode(stage.getOrDefault(param))
                                        : "(none)")));
    check(
        "parameters.txt",
        "\\S+ (\\S+).*",
        Stream.of(
                parameters("train", ParameterTable.all()),
                parameters("logit", LogitTable.all()),
                stages)
            .flatMap(entries -> entries)
            .map(String::strip));
  }
}
