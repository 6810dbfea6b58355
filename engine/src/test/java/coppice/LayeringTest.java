package coppice;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.equivalentTo;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import coppice.fit.objective.Losses;
import coppice.fit.parameter.ParameterTable;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LayeringTest {
  private static final JavaClasses ENGINE =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("coppice");

  /** A package may use only those before it. Everything after "training" is training code. */
  private static final List<String> ORDER =
      List.of(
          "base.annotation",
          "error",
          "base.math",
          "read.value",
          "base.message",
          "base.storage",
          "model",
          "read.notation",
          "table",
          "read.decode",
          "read.column",
          "serve.explain",
          "score",
          "serve.format",
          "serve.importer",
          "serve.exporter",
          "fit.formula",
          "fit.parameter",
          "training",
          "fit.execution",
          "fit.binning",
          "fit.dataset",
          "fit.objective",
          "fit.metric",
          "fit.histogram",
          "fit.tree",
          "fit.shardstate",
          "fit.sample",
          "fit.leaf",
          "fit.protocol",
          "fit.linear",
          "fit.derive",
          "fit.problem",
          "fit.boost",
          "fit.request",
          "fit.evaluation",
          "fit.warning",
          "fit.run",
          "fit.automatic",
          "fit.calibration",
          "fit.drift",
          "fit.learner");

  @Test
  void packagesDependOneWay() {
    for (int i = 0; i < ORDER.size(); i++) {
      String[] later =
          Stream.concat(
                  ORDER.stream().skip(i + 1L).map(name -> "coppice." + name), Stream.of("coppice"))
              .toArray(String[]::new);
      noClasses()
          .that()
          .resideInAPackage("coppice." + ORDER.get(i))
          .should()
          .dependOnClassesThat(resideInAnyPackage(later).and(not(equivalentTo(Losses.class))))
          .check(ENGINE);
    }
    slices()
        .matching("coppice.(**)")
        .should()
        .beFreeOfCycles()
        .ignoreDependency(ParameterTable.class, Losses.class)
        .check(ENGINE);
  }

  /** The one use of a later package: a new loss then needs no second line. */
  @Test
  void onlyTheParameterObjectiveLooksAheadToTheLosses() {
    assertThat(
            ENGINE.get(Losses.class).getDirectDependenciesToSelf().stream()
                .map(use -> use.getOriginClass())
                .filter(
                    user ->
                        ORDER.indexOf(user.getPackageName().replace("coppice.", ""))
                            < ORDER.indexOf("fit.objective"))
                .map(user -> user.getSimpleName()))
        .containsOnly("ParameterTable");
  }

  @Test
  void everyPackageHasItsPlaceInTheOrder() {
    assertThat(ENGINE.getPackage("coppice").getSubpackagesInTree())
        .filteredOn(layer -> layer.getSubpackages().isEmpty())
        .map(layer -> layer.getName().replace("coppice.", ""))
        .containsExactlyInAnyOrderElementsOf(ORDER);
  }

  @ParameterizedTest
  @ValueSource(strings = {"exp", "expm1", "log", "log1p", "log10", "tanh"})
  void noMathThatDiffersBetweenPlatforms(String method) {
    noClasses()
        .should()
        .callMethod(Math.class, method, double.class)
        .orShould()
        .callMethod(Math.class, "pow", double.class, double.class)
        .check(ENGINE);
  }
}
