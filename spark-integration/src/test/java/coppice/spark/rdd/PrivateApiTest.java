package coppice.spark.rdd;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

/** Scala's {@code private[spark]} is public to Java, so the compiler does not keep this rule. */
class PrivateApiTest {
  private static final String PRIVATE_CLASSES =
      "org\\.apache\\.spark\\.((scheduler|memory|network|executor|deploy|rpc)\\..*"
          + "|storage\\.(?!StorageLevel).*|util\\.(Utils|KnownSizeEstimation).*)";
  private static final String PRIVATE_METHODS =
      "org\\.apache\\.spark\\.(SparkContext\\$?\\.(conf|env|executorMemory|getActive|getExecutorIds"
          + "|dagScheduler|taskScheduler|schedulerBackend|listenerBus)"
          + "|SparkEnv\\.(?!get\\(|executorId)\\w+|TaskContext\\.killTaskIfInterrupted)\\(.*";

  @Test
  void onlyOneClassUsesSparksPrivateApi() {
    JavaClasses classes =
        new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("coppice.spark", "coppice.cli", "coppice.boostedtrees");
    noClasses()
        .that()
        .haveNameNotMatching(".*\\.SparkInternals(\\$.*)?")
        .should()
        .dependOnClassesThat()
        .haveNameMatching(PRIVATE_CLASSES)
        .orShould()
        .callMethodWhere(
            DescribedPredicate.describe(
                "it is private", call -> call.getTarget().getFullName().matches(PRIVATE_METHODS)))
        .check(classes);
  }
}
