package coppice;

import static coppice.Synthetic.file;
import static coppice.Synthetic.options;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import coppice.error.BadInputException;
import coppice.model.Model;
import coppice.table.Table;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;

/** The compact file, and max_model_mb. */
class SmallModelsTest {
  private static final Table TABLE = Flats.table(Flats.rows(1500, 1), 1);
  private static final Table NEW_ROWS = Flats.table(Flats.rows(2000, 2), 1);

  private static byte[] compact(Model model) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    assertThat(Coppice.export(model, ModelFormat.COMPACT, bytes)).isEmpty();
    return bytes.toByteArray();
  }

  private static Model read(byte[] bytes) throws IOException {
    return Coppice.load(new ByteArrayInputStream(bytes));
  }

  @Test
  void theCompactFileHoldsAllThatTheJsonDoesInAFractionOfItsSize() throws IOException {
    Model model = Coppice.train(TABLE, options("num_round=50 derive=all cat_penalty=0"));
    assertThat(file(read(compact(model))).equals(file(model))).isTrue();
    assertThat(compact(model).length).isLessThan(file(model).length() / 4);
    List<Path> peers;
    try (Stream<Path> files = Files.walk(Path.of("src/test/resources/peers"))) {
      peers =
          files
              .filter(own -> own.toString().endsWith(".model") && Files.isRegularFile(own))
              .toList();
    }
    List<Model> imported = peers.stream().map(Coppice::load).toList();
    assertThat(imported).anyMatch(Model::hasLinearLeaves);
    for (Model own : imported) {
      assertThat(file(read(compact(own)))).isEqualTo(file(own));
    }
  }

  @Test
  void damageIsRefusedAndWithARightChecksumNeverCrashes() throws IOException {
    byte[] whole = compact(Coppice.train(TABLE, options("num_round=5 cat_penalty=0")));
    Random random = new Random(1);
    int refused = 0;
    for (int i = 0; i < 300; i++) {
      int at = 8 + random.nextInt(whole.length - 12);
      byte[] changed = whole.clone();
      changed[at] = (byte) (changed[at] ^ (1 + random.nextInt(255)));
      assertThatThrownBy(() -> read(Arrays.copyOf(whole, at))).hasMessageContaining("damaged");
      assertThatThrownBy(() -> read(changed)).hasMessageContaining("damaged");
      CRC32 sum = new CRC32();
      sum.update(changed, 0, changed.length - 4);
      ByteBuffer.wrap(changed).putInt(changed.length - 4, (int) sum.getValue());
      try {
        Coppice.scorer(read(changed)).predict(new double[11], new double[1]);
      } catch (BadInputException expected) {
        refused++;
      }
    }
    assertThat(refused).isBetween(30, 290);
    whole[7]++;
    assertThatThrownBy(() -> read(whole)).hasMessageContaining("use a newer release");
  }

  private static double rmse(Model model) {
    return Coppice.evaluate(model, NEW_ROWS).metrics().get("rmse");
  }

  @Test
  void theAutomaticModePlansForItsCap() {
    Model free = Coppice.train(TABLE, options("effort=quick"));
    Model capped = Coppice.train(TABLE, options("effort=quick max_model_mb=0.08"));
    assertThat(file(free).length()).isGreaterThan(400_000);
    assertThat(file(capped).length()).isBetween(40_000, 80_000);
    Model cut = Coppice.train(TABLE, options("max_model_mb=0.08 num_round=100 eta=0.05"));
    assertThat(file(cut).length()).isBetween(60_000, 80_000);
    assertThat(rmse(capped)).isLessThan(1.25 * rmse(free)).isLessThan(0.8 * rmse(cut));
    assertThat(capped.summary().heldOut().metrics().get("rmse"))
        .isCloseTo(rmse(capped), within(0.2));
    assertThat(file(Coppice.train(TABLE, options("effort=quick max_model_mb=0.005"))).length())
        .isLessThan(5000);
    assertThatThrownBy(() -> Coppice.train(TABLE, options("max_model_mb=0.0005 num_round=3")))
        .hasMessageContaining("max_model_mb is");
  }
}
