package coppice.cli;

import coppice.error.BadInputException;
import coppice.model.Model;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Takes one model out of those that model_per fitted. */
final class GroupOption {
  @Option(
      names = "--of-group",
      paramLabel = "VALUE",
      order = 99,
      description = "After --model-per, take only the model of this value.")
  @Nullable String group;

  @Option(
      names = "--of-all-rows",
      order = 99,
      description = "After --model-per, take only the model of all rows.")
  boolean allRows;

  Model of(Model model) {
    if (allRows && group != null) {
      throw new BadInputException("--of-group and --of-all-rows are both given; give one of them");
    }
    return allRows ? model.ofAllRows() : group == null ? model : model.ofGroup(group);
  }
}
