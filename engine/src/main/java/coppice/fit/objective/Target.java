package coppice.fit.objective;

import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.fit.binning.LabelValues;
import coppice.fit.binning.Profile;
import coppice.fit.dataset.LabelCoder;
import coppice.fit.dataset.LabelRange;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import coppice.model.Link;
import coppice.read.value.Numbers;
import coppice.table.Header;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * What a fit predicts.
 *
 * @param classes empty unless the loss has classes
 * @param quantiles those of quantile_alpha
 */
public record Target(Loss loss, List<String> classes, double[] quantiles, int outputs)
    implements Serializable {
  /** Fewer may be a toy table's, with a row for each. */
  private static final int MANY_CLASSES = 20;

  /** The name of a label that says that its numbers are codes, such as class or Cover_Type. */
  private static final Pattern CLASS_NAME =
      Pattern.compile("(?i)(.*[^a-z])?(class|category|species|type)");

  private static final List<String> ZERO_AND_ONE = List.of("0", "1");

  /** The names of its labels, if it has several. */
  public List<String> labels() {
    return loss instanceof SeveralLabels several ? several.labels() : List.of();
  }

  /** The target of each of several labels; else itself. */
  public Target ofOneLabel() {
    return loss instanceof SeveralLabels several
        ? new Target(several.each(), loss.hasClasses() ? ZERO_AND_ONE : List.of(), quantiles, 1)
        : this;
  }

  public static Target of(Loss loss, List<String> classes, Parameters parameters) {
    return new Target(
        loss, classes, quantiles(parameters), loss.outputNames(classes, parameters).size());
  }

  /**
   * Decides the loss, unless it is given, and the classes, from the training labels. With {@code
   * classifies}, any whole numbers are classes.
   */
  public static Target infer(
      Parameters parameters, Profile profile, Header header, boolean classifies) {
    LabelValues values = profile.labels();
    Optional<List<String>> found = values.classes();
    Optional<Integer> declared = parameters.find(ParameterTable.NUM_CLASS);
    boolean classify =
        values.hasText()
            || declared.isPresent()
            || (header.labels().isEmpty()
                && CLASS_NAME.matcher(header.label()).matches()
                && found.filter(Target::areCodes).isPresent())
            || found.filter(ZERO_AND_ONE::containsAll).isPresent();
    Loss ofClasses =
        !header.labels().isEmpty() || declared.orElse(found.map(List::size).orElse(3)) <= 2
            ? Losses.TWO_CLASSES
            : Losses.MANY_CLASSES;
    Loss loss =
        parameters
            .find(ParameterTable.OBJECTIVE)
            .map(Losses::named)
            .orElse(
                classifies
                    ? ofClasses
                    : profile.hasGroups()
                        ? Losses.RANKING
                        : header.exposureColumn() != null && !values.hasText()
                            ? Losses.RATES
                            : classify ? ofClasses : Losses.REGRESSION)
            .suiting(parameters, profile, header);
    if (!loss.hasClasses() || !header.labels().isEmpty()) {
      return of(Losses.ofEach(loss, header.labels(), parameters), List.of(), parameters);
    }
    String name = "the label " + Names.quote(header.label());
    if (found.isPresent() && found.get().size() == 1) {
      throw new BadInputException(
          name
              + " has only one class, "
              + Names.quote(found.get().get(0))
              + "; a classifier needs rows of at least two");
    }
    Optional<String> fraction =
        found.orElse(List.of()).stream()
            .filter(value -> !values.hasText() && !Numbers.isWhole(Numbers.parse(value)))
            .findFirst();
    if (classifies && !parameters.isGiven(ParameterTable.OBJECTIVE) && fraction.isPresent()) {
      throw new BadInputException(
          name + " is " + fraction.get() + " in some row, but classes are text or whole numbers");
    }
    if (loss.labels(parameters) == LabelRange.UNIT && values.areWithin(0, 1)) {
      return of(loss, ZERO_AND_ONE, parameters);
    }
    List<String> classes =
        found.orElseThrow(
            () ->
                new BadInputException(
                    name
                        + " has more than "
                        + Numbers.count(ParameterTable.MOST_CLASSES, "distinct value")
                        + ", the limit for classes; to predict a number, give only numbers and a reg: objective"));
    if (loss.kind() == Loss.Kind.BINARY) {
      if (classes.size() > 2) {
        throw new BadInputException(
            name
                + " has "
                + classes.size()
                + " classes ("
                + Names.list(classes)
                + "), but "
                + loss.name()
                + " takes two; use multi:softprob");
      }
    } else if (declared.isPresent() && declared.get() != classes.size()) {
      List<String> numbered =
          IntStream.range(0, declared.get()).mapToObj(Integer::toString).toList();
      if (!numbered.containsAll(classes)) {
        throw new BadInputException(
            "num_class is "
                + declared.get()
                + ", but "
                + name
                + " has the "
                + classes.size()
                + " classes "
                + Names.list(classes));
      }
      classes = numbered;
    }
    if (!parameters.isGiven(ParameterTable.OBJECTIVE)
        && declared.isEmpty()
        && classes.size() >= MANY_CLASSES
        && 10L * classes.size() > 9 * profile.rows()) {
      throw new BadInputException(
          name
              + " has a class for nearly every row ("
              + Names.list(classes.subList(0, 2))
              + ", ...), from which nothing can be learnt; check that it is the right column, and in a file the separator");
    }
    return of(loss, classes, parameters);
  }

  private static boolean areCodes(List<String> values) {
    return values.size() <= MANY_CLASSES
        && values.stream().map(Numbers::parse).allMatch(Numbers::isWhole);
  }

  private static double[] quantiles(Parameters parameters) {
    double[] alphas =
        parameters.get(ParameterTable.QUANTILE_ALPHA).words().stream()
            .mapToDouble(Numbers::parse)
            .toArray();
    boolean valid =
        alphas.length > 0
            && alphas[0] > 0
            && alphas[alphas.length - 1] < 1
            && IntStream.range(1, alphas.length).allMatch(i -> alphas[i - 1] < alphas[i]);
    if (!valid) {
      throw new BadInputException(
          "quantile_alpha is '"
              + parameters.get(ParameterTable.QUANTILE_ALPHA)
              + "' but must be "
              + ParameterTable.QUANTILE_ALPHA.domain().description());
    }
    return alphas;
  }

  /** This target with its loss's form that has this link. */
  public Target through(Link link) {
    return new Target(loss.through(link), classes, quantiles, outputs);
  }

  public LabelCoder coder(Parameters parameters) {
    return new LabelCoder(loss.name(), loss.labels(parameters), classes);
  }
}
