package coppice.cli;

import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.fit.parameter.Parameter;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgGroupSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** An option for each row of the parameter table. */
final class ParameterOptions {
  private ParameterOptions() {}

  /** The command with these parameters, which its help lists by topic. */
  static CommandLine addTo(Runnable command, List<Parameter<?>> parameters) {
    CommandLine line = new CommandLine(command);
    CommandSpec spec = line.getCommandSpec();
    for (Parameter.Topic topic : Parameter.Topic.values()) {
      ArgGroupSpec.Builder group =
          ArgGroupSpec.builder()
              .validate(false)
              .exclusive(false)
              .heading("%n" + topic.heading() + ":%n")
              .order(2000 + spec.argGroups().size());
      for (Parameter<?> parameter : parameters.stream().filter(p -> p.topic() == topic).toList()) {
        group.addArg(
            option(parameter, List.of(parameter.flag()))
                .description(help(parameter))
                .order(parameters.indexOf(parameter))
                .build());
        List<String> others =
            Stream.concat(Stream.of(parameter.name()), parameter.aliases().stream())
                .flatMap(name -> Stream.of(Parameter.flag(name), "--" + name))
                .distinct()
                .skip(1)
                .toList();
        others.forEach(
            other -> spec.addOption(option(parameter, List.of(other)).hidden(true).build()));
      }
      if (!group.args().isEmpty()) {
        spec.addArgGroup(group.build());
      }
    }
    return line;
  }

  private static OptionSpec.Builder option(Parameter<?> parameter, List<String> names) {
    boolean isFlag = parameter.domain().type() == Boolean.class;
    return OptionSpec.builder(names.toArray(String[]::new))
        .type(String.class)
        .paramLabel(isFlag ? "true|false" : "X")
        .arity(isFlag ? "0..1" : "1")
        .fallbackValue("true")
        .userObject(parameter);
  }

  private static String help(Parameter<?> parameter) {
    String fallback =
        parameter.fallback() == null || parameter.fallback().isEmpty()
            ? ""
            : "; default " + parameter.fallback();
    return (parameter.help() + " [" + parameter.domain().description() + fallback + "]")
        .replace("%", "%%");
  }

  /** The parameters on the command line, by the names that were typed. */
  static Map<String, String> given(CommandSpec command) {
    Map<String, String> given = new TreeMap<>();
    for (OptionSpec option : command.commandLine().getParseResult().matchedOptions()) {
      if (option.userObject() instanceof Parameter) {
        given.put(option.longestName().substring(2), option.getValue());
      }
    }
    return given;
  }

  /** The constant that an option's value names. */
  static <E extends Enum<E>> E choice(String flag, String value, Class<E> type) {
    List<String> words =
        Arrays.stream(type.getEnumConstants())
            .map(constant -> constant.name().toLowerCase(Locale.ROOT))
            .toList();
    int found = words.indexOf(value.toLowerCase(Locale.ROOT));
    if (found < 0) {
      throw new BadInputException(
          flag + " is " + Names.quote(value) + " but must be one of " + String.join(", ", words));
    }
    return type.getEnumConstants()[found];
  }
}
