package coppice.cli;

import static org.assertj.core.api.Assertions.assertThat;

import coppice.annotation.Internal;
import coppice.boostedtrees.Program;
import coppice.parameter.LogitTable;
import coppice.parameter.Parameter;
import coppice.parameter.ParameterTable;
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
 * Holds what users may rely on to the listings in api. With -Dcoppice.writeDocs=true it adds new
 * entries, and never takes one out.
 */
class SurfaceTest {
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

  private static void check(String name, Stream<String> entries) throws IOException {
    Path listing = Shell.ROOT.resolve("api").resolve(name);
    Set<String> now = entries.collect(Collectors.toCollection(TreeSet::new));
    List<String> listed = Files.readAllLines(listing);
    assertThat(listed.stream().filter(entry -> !now.contains(entry)))
        .as("entries of api/%s that have gone or changed, which breaks users' programs", name)
        .isEmpty();
    if (Boolean.getBoolean("coppice.writeDocs")) {
      Files.write(listing, now);
    }
    assertThat(Files.readAllLines(listing))
        .as("run with -Dcoppice.writeDocs=true to list new entries")
        .containsAll(now);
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
    check("java.txt", supported().stream().flatMap(SurfaceTest::entries));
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
        Stream.of(
                parameters("train", ParameterTable.all()),
                parameters("logit", LogitTable.all()),
                stages)
            .flatMap(entries -> entries)
            .map(String::strip));
  }
}
