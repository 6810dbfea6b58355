package coppice.serve.format;

import coppice.error.BadInputException;
import coppice.model.Members;
import coppice.model.Model;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A member of a model with groups, as a compact file. */
public final class PackedModel implements Members.Packed {
  private static final long serialVersionUID = 1L;

  private final byte[] bytes;

  PackedModel(byte[] bytes) {
    if (!CompactFormat.isWhole(bytes)) {
      throw new BadInputException("some bytes of a group's model have changed");
    }
    this.bytes = bytes;
  }

  public static PackedModel of(Model model) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try {
      CompactFormat.write(model, out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return new PackedModel(out.toByteArray());
  }

  static void write(Members members, JsonWriter json) throws IOException {
    json.name("feature").integer(members.feature());
    json.name("inputs").array(members.inputs(), input -> json.integer(input));
    json.name("models").object(members.byGroup(), own -> json.binary(own.bytes()));
  }

  static Members read(JsonReader json) throws IOException {
    var read =
        new Object() {
          @Nullable Integer feature;
          @Nullable List<Integer> inputs;
          @Nullable Map<String, Members.Packed> models;
        };
    json.object(
        name -> {
          switch (name) {
            case "feature" -> read.feature = json.integer();
            case "inputs" -> read.inputs = json.list(json::integer);
            case "models" -> read.models = json.map(() -> new PackedModel(json.binary()));
            default -> json.skip();
          }
        });
    return new Members(
        json.required(read.feature, "feature"),
        json.required(read.inputs, "inputs"),
        json.required(read.models, "models"));
  }

  @Override
  public byte[] bytes() {
    return bytes;
  }

  @Override
  public Model open() {
    try {
      return CompactFormat.read(bytes, "a group's model");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof PackedModel packed && Arrays.equals(bytes, packed.bytes);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(bytes);
  }
}
