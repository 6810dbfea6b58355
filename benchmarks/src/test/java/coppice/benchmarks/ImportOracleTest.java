package coppice.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import coppice.serve.importer.PeerCase;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Models that the installed XGBoost and LightGBM train now. */
@Tag("slow")
class ImportOracleTest {
  @TempDir static Path folder;

  static List<PeerCase> cases() throws IOException, InterruptedException {
    Oracles.run("import_cases.py", folder);
    List<PeerCase> cases = PeerCase.in(folder);
    assertThat(cases).hasSizeGreaterThan(45);
    return cases;
  }

  @ParameterizedTest
  @MethodSource("cases")
  void anImportedModelScoresAsItsLibraryDoesAtThresholdsAndOddCodes(PeerCase peer)
      throws IOException {
    peer.check();
  }
}
