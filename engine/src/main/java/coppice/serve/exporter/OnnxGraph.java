package coppice.serve.exporter;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Builds an ONNX graph. The numbers of fields and types are those of onnx.proto. */
final class OnnxGraph {
  static final int FLOAT = 1;
  static final int STRING = 8;
  static final int DOUBLE = 11;
  private static final int INT64 = 7;

  private static final String ML = "ai.onnx.ml";
  private static final Set<String> ML_OPERATORS = Set.of("LabelEncoder", "TreeEnsembleRegressor");

  private final Protobuf graph = new Protobuf().text(2, "coppice");
  private int values;

  /** Declares an input with a row for each of the caller's, and returns its name. */
  String input(String name, int type, int width) {
    graph.message(11, matrix(name, type, width));
    return name;
  }

  void output(String name, String value, int type, int width) {
    graph.message(1, new Protobuf().text(1, value).text(2, name).text(4, "Identity"));
    graph.message(12, matrix(name, type, width));
  }

  private static Protobuf matrix(String name, int type, int width) {
    Protobuf shape =
        new Protobuf()
            .message(1, new Protobuf().text(2, "rows"))
            .message(1, new Protobuf().integer(1, width));
    return new Protobuf()
        .text(1, name)
        .message(2, new Protobuf().message(1, new Protobuf().integer(1, type).message(2, shape)));
  }

  /** Adds an operator, and returns the name of its first result. */
  String apply(String operator, List<String> inputs, Protobuf... attributes) {
    String result = "value_" + values++;
    Protobuf node = new Protobuf();
    inputs.forEach(input -> node.text(1, input));
    node.text(2, result).text(4, operator);
    if (operator.equals("TopK")) {
      node.text(2, result + "_indices");
    } else if (ML_OPERATORS.contains(operator)) {
      node.text(7, ML);
    }
    Arrays.stream(attributes).forEach(attribute -> node.message(5, attribute));
    graph.message(1, node);
    return result;
  }

  /** Adds a tensor, and returns its name. */
  String constant(Protobuf tensor) {
    String name = "value_" + values++;
    graph.message(5, tensor.text(8, name));
    return name;
  }

  /** The whole file. */
  Protobuf model(Map<String, String> metadata) {
    Protobuf model = new Protobuf().integer(1, 9).text(2, "Coppice").message(7, graph);
    model.message(8, new Protobuf().text(1, "").integer(2, 19));
    model.message(8, new Protobuf().text(1, ML).integer(2, 4));
    metadata.forEach((key, value) -> model.message(14, new Protobuf().text(1, key).text(2, value)));
    return model;
  }

  static Protobuf doubles(double... values) {
    return tensor(DOUBLE, values.length).bytes(9, raw(values));
  }

  /** A matrix, row after row. */
  static Protobuf doubles(double[] values, int width) {
    return tensor(DOUBLE, values.length / width).integer(1, width).bytes(9, raw(values));
  }

  private static byte[] raw(double[] values) {
    ByteBuffer raw = ByteBuffer.allocate(8 * values.length).order(ByteOrder.LITTLE_ENDIAN);
    raw.asDoubleBuffer().put(values);
    return raw.array();
  }

  static Protobuf indices(int[] values) {
    Protobuf tensor = tensor(INT64, values.length);
    Arrays.stream(values).forEach(value -> tensor.integer(7, value));
    return tensor;
  }

  static Protobuf single(float value) {
    return tensor(FLOAT, 1)
        .bytes(9, ByteBuffer.allocate(4).order(ByteOrder.LITTLE_ENDIAN).putFloat(value).array());
  }

  static Protobuf index(long value) {
    return tensor(INT64, 1).integer(7, value);
  }

  static Protobuf strings(List<String> values) {
    Protobuf tensor = tensor(STRING, values.size());
    values.forEach(value -> tensor.text(6, value));
    return tensor;
  }

  private static Protobuf tensor(int type, int length) {
    return new Protobuf().integer(1, length).integer(2, type);
  }

  static Protobuf attribute(String name, long value) {
    return new Protobuf().text(1, name).integer(3, value).integer(20, 2);
  }

  static Protobuf attribute(String name, Protobuf tensor) {
    return new Protobuf().text(1, name).message(5, tensor).integer(20, 4);
  }

  static Protobuf integersAttribute(String name, IntStream values) {
    Protobuf attribute = new Protobuf().text(1, name).integer(20, 7);
    values.forEachOrdered(value -> attribute.integer(8, value));
    return attribute;
  }

  static Protobuf textsAttribute(String name, Stream<String> values) {
    Protobuf attribute = new Protobuf().text(1, name).integer(20, 8);
    values.forEachOrdered(value -> attribute.text(9, value));
    return attribute;
  }
}
