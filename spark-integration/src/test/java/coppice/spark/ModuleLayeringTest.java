package coppice.spark;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** This module's packages depend one way, as the engine's do. */
class ModuleLayeringTest {
  private static final JavaClasses MODULE = new ClassFileImporter().importPath("target/classes");

  /** A package may use only those before it. */
  private static final List<String> ORDER =
      List.of(
          "coppice.local",
          "coppice.local.file",
          "coppice.local.edit",
          "coppice.local.report",
          "coppice.local.bridge",
          "coppice.spark.rdd",
          "coppice.spark.frame",
          "coppice.spark.stage",
          "coppice.spark",
          "coppice.spark.mllib",
          "coppice.spark.bridge",
          "coppice.cli.console",
          "coppice.cli.table",
          "coppice.cli.frame",
          "coppice.cli",
          "coppice.boostedtrees",
          "boosted_trees.spark");

  @Test
  void packagesDependOneWay() {
    assertThat(MODULE.stream().map(JavaClass::getPackageName).distinct())
        .containsExactlyInAnyOrderElementsOf(ORDER);
    for (int i = 0; i + 1 < ORDER.size(); i++) {
      noClasses()
          .that()
          .resideInAPackage(ORDER.get(i))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(ORDER.subList(i + 1, ORDER.size()).toArray(String[]::new))
          .check(MODULE);
    }
  }

  @Test
  void onlyThePackagesThatSaySoNeedSpark() {
    noClasses()
        .that()
        .resideInAnyPackage("coppice.local..", "coppice.cli.table", "coppice.cli")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.spark..", "org.apache.hadoop..", "scala..")
        .check(MODULE);
  }

  @ParameterizedTest
  @ValueSource(strings = {"src/main/java", "../engine/src/main/java"})
  void everyPackageSaysWhetherItIsSupported(String sources) throws IOException {
    try (Stream<Path> files = Files.walk(Path.of(sources))) {
      assertThat(
              files
                  .filter(
                      file ->
                          file.toString().endsWith(".java") && !file.endsWith("module-info.java"))
                  .map(file -> file.resolveSibling("package-info.java"))
                  .distinct())
          .allSatisfy(info -> assertThat(info).content().containsPattern("Internal|Supported"));
    }
  }
}
