package coppice.spark.stage;

import java.lang.reflect.Constructor;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.ml.param.Param;
import scala.Function1;
import scala.reflect.ClassTag;

/**
 * Makes a plain Param on any Spark. In 4.0.0 alone its constructors take a ClassTag too
 * (SPARK-52259), so code that was compiled against another version cannot call them.
 */
final class ParamConstructor {
  private static final Optional<Constructor<?>> WITH_CLASS_TAG =
      Stream.of(Param.class.getConstructors())
          .filter(
              own ->
                  List.of(own.getParameterTypes())
                      .equals(
                          List.of(
                              String.class,
                              String.class,
                              String.class,
                              Function1.class,
                              ClassTag.class)))
          .findFirst();

  private ParamConstructor() {}

  static boolean takesClassTag() {
    return WITH_CLASS_TAG.isPresent();
  }

  @SuppressWarnings("unchecked")
  static <T> Param<T> make(
      String uid, String name, String doc, Class<?> type, Function1<T, Object> check) {
    if (WITH_CLASS_TAG.isEmpty()) {
      return new Param<>(uid, name, doc, check);
    }
    try {
      return (Param<T>)
          WITH_CLASS_TAG.get().newInstance(uid, name, doc, check, ClassTag.apply(type));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("this Spark's Param cannot be made", e);
    }
  }
}
