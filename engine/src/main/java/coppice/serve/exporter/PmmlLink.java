package coppice.serve.exporter;

import coppice.model.Link;
import coppice.model.Schema;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** A link as PMML's derived fields. */
final class PmmlLink {
  private final XmlWriter xml;
  private final UnaryOperator<String> fresh;

  /** The derived fields, in order. */
  private final Map<String, XmlWriter.Content> derived = new LinkedHashMap<>();

  private final List<String> results;

  /** {@code fresh} makes a name that no field has. Softmax is not for this class: PMML has it. */
  PmmlLink(Link link, List<String> margins, UnaryOperator<String> fresh, XmlWriter xml) {
    this.xml = xml;
    this.fresh = fresh;
    results = new ArrayList<>(margins);
    if (link == Link.SORTED) {
      sort();
    } else if (link == Link.NORMAL) {
      results.set(1, derive(formula(Link.EXP, field(margins.get(1)))));
    } else if (link != Link.IDENTITY) {
      results.replaceAll(margin -> derive(formula(link, field(margin))));
    }
  }

  /** By output, the field that holds its prediction. */
  List<String> results() {
    return results;
  }

  void writeTransformations() throws IOException {
    xml.open("LocalTransformations");
    for (Map.Entry<String, XmlWriter.Content> field : derived.entrySet()) {
      xml.element(
          "DerivedField",
          List.of("name", field.getKey(), "optype", "continuous", "dataType", "double"),
          field.getValue());
    }
    xml.close("LocalTransformations");
  }

  /**
   * An output field with the first class whose probability is the largest multiple of its
   * threshold.
   */
  void writeDecision(String name, List<String> probabilities, Schema schema) throws IOException {
    XmlWriter.Content[] ratios =
        IntStream.range(0, probabilities.size())
            .mapToObj(
                k ->
                    apply(
                        "/",
                        field(probabilities.get(k)),
                        constant(PmmlWriter.number(Math.max(1e-300, schema.thresholds().get(k))))))
            .toArray(XmlWriter.Content[]::new);
    IntFunction<XmlWriter.Content> classAt =
        k -> () -> xml.text("Constant", schema.classes().get(k), "dataType", "string");
    String largest = fresh.apply("largest_ratio");
    xml.element(
        "OutputField",
        List.of(
            "name",
            largest,
            "optype",
            "continuous",
            "dataType",
            "double",
            "feature",
            "transformedValue",
            "isFinalResult",
            "false"),
        apply("max", ratios));
    XmlWriter.Content choice = classAt.apply(ratios.length - 1);
    for (int k = ratios.length - 2; k >= 0; k--) {
      choice =
          apply("if", apply("greaterOrEqual", ratios[k], field(largest)), classAt.apply(k), choice);
    }
    xml.element(
        "OutputField",
        List.of(
            "name",
            name,
            "optype",
            "categorical",
            "dataType",
            "string",
            "feature",
            "transformedValue"),
        choice);
  }

  private XmlWriter.Content formula(Link link, XmlWriter.Content x) {
    XmlWriter.Content zero = constant("0");
    XmlWriter.Content one = constant("1");
    return switch (link) {
      case EXP -> apply("exp", x);
      case LOGISTIC -> apply("/", one, apply("+", one, apply("exp", apply("-", zero, x))));
      case STEP -> apply("threshold", x, zero);
      case SOFTPLUS ->
          apply(
              "+",
              apply("max", x, zero),
              apply("ln1p", apply("exp", apply("-", zero, apply("abs", x)))));
      case SIGNED_SQUARE -> apply("*", x, apply("abs", x));
      case IDENTITY, SORTED, SOFTMAX, NORMAL -> throw new IllegalArgumentException(link.name());
    };
  }

  /** An insertion sort, in which every comparison gives two new fields. */
  private void sort() {
    for (int end = 1; end < results.size(); end++) {
      for (int k = end; k > 0; k--) {
        XmlWriter.Content a = field(results.get(k - 1));
        XmlWriter.Content b = field(results.get(k));
        results.set(k - 1, derive(apply("min", a, b)));
        results.set(k, derive(apply("max", a, b)));
      }
    }
  }

  private String derive(XmlWriter.Content expression) {
    String name = fresh.apply("link_" + derived.size());
    derived.put(name, expression);
    return name;
  }

  private XmlWriter.Content field(String name) {
    return () -> xml.empty("FieldRef", "field", name);
  }

  private XmlWriter.Content constant(String number) {
    return () -> xml.text("Constant", number, "dataType", "double");
  }

  private XmlWriter.Content apply(String function, XmlWriter.Content... arguments) {
    return () -> {
      xml.open("Apply", "function", function);
      for (XmlWriter.Content argument : arguments) {
        argument.write();
      }
      xml.close("Apply");
    };
  }
}
