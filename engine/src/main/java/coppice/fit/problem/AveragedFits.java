package coppice.fit.problem;

import coppice.base.math.Hash;
import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.fit.parameter.ListText;
import coppice.fit.parameter.Parameter;
import coppice.fit.parameter.ParameterTable;
import coppice.fit.parameter.Parameters;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** The fits whose mean a model is: that of the parameters themselves, and those of average_with. */
public final class AveragedFits {
  /**
   * What may differ between them. The rest decides the bins, the loss or the rounds, which they
   * share.
   */
  public static final List<Parameter<?>> FREE =
      List.of(
          ParameterTable.ETA,
          ParameterTable.MAX_DEPTH,
          ParameterTable.MAX_LEAVES,
          ParameterTable.GROW_POLICY,
          ParameterTable.LAMBDA,
          ParameterTable.ALPHA,
          ParameterTable.GAMMA,
          ParameterTable.MIN_CHILD_WEIGHT,
          ParameterTable.MIN_CHILD_SAMPLES,
          ParameterTable.EXTRA_TREES,
          ParameterTable.MAX_CAT_TO_ONEHOT,
          ParameterTable.MAX_CAT_THRESHOLD,
          ParameterTable.CAT_SMOOTH,
          ParameterTable.CAT_PENALTY,
          ParameterTable.SUBSAMPLE,
          ParameterTable.COLSAMPLE_BYTREE,
          ParameterTable.COLSAMPLE_BYLEVEL,
          ParameterTable.COLSAMPLE_BYNODE);

  private static final int MOST = 100;

  private AveragedFits() {}

  /** The parameters of each; also checks average_with. */
  public static List<Parameters> of(Parameters parameters) {
    List<List<ListText.Item>> groups = parameters.get(ParameterTable.AVERAGE_WITH).groups();
    if (groups.size() >= MOST) {
      throw new BadInputException(
          "average_with has " + groups.size() + " fits, but at most " + MOST + " can be averaged");
    } else if (!groups.isEmpty() && Dart.of(parameters).isPresent()) {
      throw new BadInputException(
          "average_with cannot be used with dart, which changes the weights of earlier trees");
    }
    Parameters first = parameters.without(ParameterTable.AVERAGE_WITH);
    List<Parameters> members = new ArrayList<>(List.of(first));
    for (List<ListText.Item> group : groups) {
      Map<String, String> changes = new TreeMap<>();
      for (ListText.Item item : group) {
        if (item.value() == null
            || Parameter.find(item.word(), FREE).isEmpty()
            || changes.put(item.word(), item.value()) != null) {
          throw new BadInputException(
              "average_with has "
                  + Names.quote(item.toString())
                  + ", but a fit takes one parameter:value for any of "
                  + FREE.stream().map(Parameter::name).collect(Collectors.joining(", ")));
        }
      }
      members.add(
          Parameters.of(changes)
              .over(first)
              .with(ParameterTable.SEED, Hash.of(first.get(ParameterTable.SEED), members.size())));
    }
    return members;
  }

  /**
   * An initial model's parameters, less what its further fits have in place of the {@code given}.
   */
  public static Parameters yielding(Parameters old, Parameters given) {
    if (!old.isChanged(ParameterTable.AVERAGE_WITH) || Dart.of(given).isPresent()) {
      return old.without(ParameterTable.AVERAGE_WITH);
    }
    List<Parameters> members = new ArrayList<>();
    for (Parameters member : of(old)) {
      members.add(given.without(ParameterTable.AVERAGE_WITH).over(member));
    }
    return old.with(ParameterTable.AVERAGE_WITH, join(members).get(ParameterTable.AVERAGE_WITH));
  }

  /** The parameters for which {@link #of} gives these members, but for their seeds. */
  public static Parameters join(List<Parameters> members) {
    Parameters first = members.get(0);
    List<List<ListText.Item>> groups =
        members.stream()
            .skip(1)
            .map(
                member ->
                    FREE.stream()
                        .filter(
                            own ->
                                own.equals(ParameterTable.ETA)
                                    || !member.get(own).equals(first.get(own)))
                        .map(own -> new ListText.Item(own.name(), own.spell(member.get(own))))
                        .toList())
            .toList();
    return groups.isEmpty() ? first : first.with(ParameterTable.AVERAGE_WITH, new ListText(groups));
  }
}
