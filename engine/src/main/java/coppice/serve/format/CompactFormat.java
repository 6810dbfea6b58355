package coppice.serve.format;

import coppice.error.BadInputException;
import coppice.model.LeafVector;
import coppice.model.LinearLeaf;
import coppice.model.Members;
import coppice.model.Model;
import coppice.model.Node;
import coppice.model.NodeStatistics;
import coppice.model.Split;
import coppice.model.Tree;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.zip.CRC32;
import java.util.zip.CheckedOutputStream;

/**
 * The model file with its trees in binary, which docs/model-format.md specifies. It holds all that
 * the JSON does, so either gives the other back.
 */
public final class CompactFormat {
  /** What a file begins with. The last byte is the version of the layout. */
  public static final String MARK = "COPPICE\u0001";

  private static final int BRANCH = 1;
  private static final int DEFAULT_LEFT = 2;
  private static final int CATEGORICAL = 4;
  private static final int LISTED_LEFT = 8;
  private static final int STATISTICS = 16;
  private static final int LINEAR = 32;
  private static final int VECTOR = 64;

  private CompactFormat() {}

  /** The stream stays the caller's to close. */
  public static void write(Model model, OutputStream stream) throws IOException {
    ByteArrayOutputStream head = new ByteArrayOutputStream();
    Members members = model.members();
    ModelWriter.write(
        model.withTrees(List.of()).withMembers(members == null ? null : members.with(Map.of())),
        head);
    CheckedOutputStream summed = new CheckedOutputStream(stream, new CRC32());
    Writer writer = new Writer(new DataOutputStream(new BufferedOutputStream(summed)));
    writer.out.writeBytes(MARK);
    writer.run(head.toByteArray());
    writer.whole(model.trees().size());
    for (Tree tree : model.trees()) {
      writer.tree(tree);
    }
    if (members != null) {
      writer.members(members);
    }
    writer.out.flush();
    new DataOutputStream(stream).writeInt((int) summed.getChecksum().getValue());
  }

  /** The stream stays the caller's to close; {@code name} stands in messages. */
  public static Model read(InputStream stream, String name) throws IOException {
    return read(stream.readAllBytes(), name);
  }

  /** Whether the bytes end in their checksum. */
  static boolean isWhole(byte[] bytes) {
    int end = bytes.length - Integer.BYTES;
    return end >= MARK.length() && ByteBuffer.wrap(bytes).getInt(end) == checksum(bytes, end);
  }

  static Model read(byte[] bytes, String name) throws IOException {
    if (!isWhole(bytes)) {
      throw new BadInputException(
          name + " is a damaged model file: it ends too early, or some bytes have changed");
    }
    Reader reader =
        new Reader(ByteBuffer.wrap(bytes, 0, bytes.length - Integer.BYTES).position(MARK.length()));
    Model rest = ModelReader.read(new ByteArrayInputStream(checked(name, reader::run)), name);
    Members members = rest.members();
    return checked(
        name,
        () ->
            rest.withTrees(reader.list(reader::tree))
                .withMembers(members == null ? null : members.with(reader.members())));
  }

  private static <T> T checked(String name, Supplier<T> reading) {
    try {
      return reading.get();
    } catch (BufferUnderflowException e) {
      throw new BadInputException(name + " is a damaged model file: it ends too early", e);
    } catch (BadInputException e) {
      throw new BadInputException(name + " is a damaged model file: " + e.getMessage(), e);
    }
  }

  private static int checksum(byte[] bytes, int length) {
    CRC32 sum = new CRC32();
    sum.update(bytes, 0, length);
    return (int) sum.getValue();
  }

  private static final class Writer {
    final DataOutputStream out;

    /** By its bits, the number of each threshold so far. */
    private final Long2IntOpenHashMap thresholds = new Long2IntOpenHashMap();

    Writer(DataOutputStream out) {
      this.out = out;
    }

    void run(byte[] bytes) throws IOException {
      whole(bytes.length);
      out.write(bytes);
    }

    void members(Members members) throws IOException {
      whole(members.byGroup().size());
      for (Map.Entry<String, Members.Packed> member : members.byGroup().entrySet()) {
        whole(member.getKey().length());
        out.writeChars(member.getKey());
        run(member.getValue().bytes());
      }
    }

    void tree(Tree tree) throws IOException {
      whole(tree.round());
      whole(Integer.toUnsignedLong(tree.output()));
      round(tree.weight());
      whole(tree.nodes().size());
      for (Node node : tree.nodes()) {
        node(node);
      }
    }

    private void node(Node node) throws IOException {
      Split split = node.split();
      NodeStatistics statistics = node.statistics();
      LinearLeaf linear = node.linear();
      LeafVector vector = node.vector();
      if (vector != null) {
        out.write(VECTOR);
        whole(vector.size());
        for (int k = 0; k < vector.size(); k++) {
          out.writeDouble(vector.get(k));
        }
        round(node.cover());
        return;
      }
      out.write(
          (split == null ? 0 : flags(split))
              | (statistics == null ? 0 : STATISTICS)
              | (linear == null ? 0 : LINEAR));
      out.writeDouble(node.value());
      round(node.cover());
      if (split != null) {
        whole(node.left());
        out.writeDouble(node.gain());
        whole(split.feature());
        test(split);
      }
      if (statistics != null) {
        whole(statistics.rows());
        out.writeDouble(statistics.impurity());
      }
      if (linear != null) {
        out.writeDouble(linear.constant());
        whole(linear.features().size());
        for (int i = 0; i < linear.features().size(); i++) {
          whole(linear.features().get(i));
          out.writeDouble(linear.coefficients().get(i));
        }
      }
    }

    private static int flags(Split split) {
      return BRANCH
          | (split.defaultLeft() ? DEFAULT_LEFT : 0)
          | (split.isCategorical() ? CATEGORICAL : 0)
          | (split.listedLeft() ? LISTED_LEFT : 0);
    }

    private void test(Split split) throws IOException {
      if (split.isCategorical()) {
        int first = split.listedFirst() <= ModelReader.MOST_LEADING ? split.listedFirst() : 0;
        int[] listed = first > 0 ? new int[0] : split.categories();
        whole(first);
        whole(listed.length);
        for (int i = 0; i < listed.length; i++) {
          whole(listed[i] - (i == 0 ? 0 : listed[i - 1]));
        }
        return;
      }
      int known = thresholds.size();
      int number =
          thresholds.computeIfAbsent(Double.doubleToLongBits(split.threshold()), bits -> known);
      whole(number);
      if (number == known) {
        out.writeDouble(split.threshold());
      }
    }

    /** Seven bits a byte, the lowest first; the high bit says that more follow. */
    void whole(long value) throws IOException {
      for (; value >>> 7 != 0; value >>>= 7) {
        out.write((int) value | 0x80);
      }
      out.write((int) value);
    }

    /** A number that tends to be round. With its bytes reversed, its zeros cost nothing. */
    private void round(double value) throws IOException {
      whole(Long.reverseBytes(Double.doubleToLongBits(value)));
    }
  }

  private static final class Reader {
    final ByteBuffer in;
    private final List<Double> thresholds = new ArrayList<>();

    Reader(ByteBuffer in) {
      this.in = in;
    }

    <T> List<T> list(Supplier<T> item) {
      List<T> items = new ArrayList<>();
      for (int left = count(); left > 0; left--) {
        items.add(item.get());
      }
      return items;
    }

    byte[] run() {
      byte[] bytes = new byte[count()];
      in.get(bytes);
      return bytes;
    }

    Map<String, Members.Packed> members() {
      Map<String, Members.Packed> byGroup = new HashMap<>();
      for (int left = count(); left > 0; left--) {
        StringBuilder group = new StringBuilder();
        for (int chars = count(); chars > 0; chars--) {
          group.append(in.getChar());
        }
        byGroup.put(group.toString(), new PackedModel(run()));
      }
      return byGroup;
    }

    Tree tree() {
      return new Tree(upTo(Integer.MAX_VALUE), (int) whole(), round(), list(this::node));
    }

    private Node node() {
      int flags = in.get();
      if (flags == VECTOR) {
        return Node.leaf(DoubleStream.generate(this::finite).limit(count()).toArray(), round());
      }
      double value = finite();
      double cover = round();
      boolean isBranch = (flags & BRANCH) != 0;
      int left = isBranch ? upTo(Integer.MAX_VALUE) : -1;
      double gain = isBranch ? in.getDouble() : 0;
      Split split = isBranch ? split(flags) : null;
      NodeStatistics statistics =
          (flags & STATISTICS) == 0 ? null : new NodeStatistics(whole(), in.getDouble());
      return new Node(
          split, left, value, gain, cover, (flags & LINEAR) == 0 ? null : linear(), statistics);
    }

    private Split split(int flags) {
      int feature = upTo(Integer.MAX_VALUE);
      boolean defaultLeft = (flags & DEFAULT_LEFT) != 0;
      if ((flags & CATEGORICAL) == 0) {
        int number = upTo(thresholds.size());
        if (number == thresholds.size()) {
          thresholds.add(in.getDouble());
        }
        return Split.below(feature, thresholds.get(number), defaultLeft);
      }
      int first = upTo(ModelReader.MOST_LEADING);
      int[] listed = new int[first + count()];
      for (int i = 0; i < listed.length; i++) {
        listed[i] = i < first ? i : (i == 0 ? 0 : listed[i - 1]) + upTo(Integer.MAX_VALUE);
      }
      return (flags & LISTED_LEFT) != 0
          ? Split.among(feature, listed, defaultLeft)
          : Split.outside(feature, listed, defaultLeft);
    }

    private LinearLeaf linear() {
      double constant = finite();
      List<Integer> features = new ArrayList<>();
      List<Double> coefficients =
          list(
              () -> {
                features.add(upTo(Integer.MAX_VALUE));
                return finite();
              });
      return new LinearLeaf(constant, features, coefficients);
    }

    /** Of things that take a byte or more each. */
    int count() {
      int count = upTo(Integer.MAX_VALUE);
      if (count > in.remaining()) {
        throw new BufferUnderflowException();
      }
      return count;
    }

    private int upTo(int most) {
      long value = whole();
      if (value < 0 || value > most) {
        throw new BadInputException(
            "expected a number up to " + most + " at byte " + in.position());
      }
      return (int) value;
    }

    private long whole() {
      long value = 0;
      for (int shift = 0, next = -1; next < 0; shift += 7) {
        next = in.get();
        value |= (next & 0x7FL) << shift;
      }
      return value;
    }

    private double round() {
      return Double.longBitsToDouble(Long.reverseBytes(whole()));
    }

    private double finite() {
      double value = in.getDouble();
      if (!Double.isFinite(value)) {
        throw new BadInputException("expected a finite number at byte " + in.position());
      }
      return value;
    }
  }
}
