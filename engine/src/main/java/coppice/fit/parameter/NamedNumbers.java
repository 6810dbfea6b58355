package coppice.fit.parameter;

import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.read.value.Numbers;
import java.util.Arrays;
import java.util.List;

/** Reads a parameter that gives a number to each feature or class. */
public final class NamedNumbers {
  private NamedNumbers() {}

  /**
   * The number for each of {@code names}: from name:number pairs, or from a full list in order.
   *
   * @param noun what the names are, for messages
   * @param unnamed the number for a name that the pairs leave out
   */
  public static double[] read(
      Parameters parameters,
      Parameter<ListText> parameter,
      List<String> names,
      String noun,
      double unnamed) {
    List<ListText.Item> items = parameters.get(parameter).items();
    double[] numbers = new double[names.size()];
    Arrays.fill(numbers, unnamed);
    boolean pairs = items.stream().allMatch(item -> item.value() != null);
    if (!pairs
        && (items.size() != names.size()
            || items.stream().anyMatch(item -> item.value() != null))) {
      throw new BadInputException(
          parameter.name()
              + " has "
              + Numbers.count(items.size(), "item")
              + " but needs "
              + names.size()
              + ", one for each "
              + noun
              + ", or only "
              + noun
              + ":number pairs");
    }
    for (int i = 0; i < items.size(); i++) {
      ListText.Item item = items.get(i);
      String text = item.value() == null ? item.word() : item.value();
      double number = Numbers.parse(text);
      if (!Double.isFinite(number)) {
        throw new BadInputException(
            parameter.name() + " has " + Names.quote(text) + " where a number belongs");
      }
      numbers[pairs ? position(parameter, item.word(), names, noun) : i] = number;
    }
    return numbers;
  }

  /** The position of a name, or else the index that the word spells. */
  public static int position(Parameter<?> parameter, String word, List<String> names, String noun) {
    int position = names.indexOf(word);
    if (position >= 0) {
      return position;
    }
    double index = Numbers.parse(word);
    if (noun.equals("feature") && Numbers.isWhole(index) && index >= 0 && index < names.size()) {
      return (int) index;
    }
    throw new BadInputException(
        parameter.name()
            + " names the unknown "
            + noun
            + " "
            + Names.quote(word)
            + Names.hint(word, names));
  }
}
