package coppice.simulation;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;

/**
 * Copies values by Java serialisation, so that the driver and the simulated executors share no
 * mutable object. Classes are passed beside the bytes, as describing them is most of the cost.
 */
final class Wire {
  private Wire() {}

  @SuppressWarnings("unchecked")
  static <T> T copy(T value) {
    List<ObjectStreamClass> classes = new ArrayList<>();
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try {
      try (ObjectOutputStream out =
          new ObjectOutputStream(bytes) {
            @Override
            protected void writeClassDescriptor(ObjectStreamClass description) throws IOException {
              writeInt(classes.size());
              classes.add(description);
            }
          }) {
        out.writeObject(value);
      }
      return (T)
          new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())) {
            @Override
            protected ObjectStreamClass readClassDescriptor() throws IOException {
              return classes.get(readInt());
            }

            @Override
            protected Class<?> resolveClass(ObjectStreamClass description) {
              return description.forClass();
            }
          }.readObject();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (ClassNotFoundException e) {
      throw new IllegalStateException(e);
    }
  }
}
