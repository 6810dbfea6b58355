package coppice.boostedtrees;

import static java.util.Objects.requireNonNull;

import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.fit.parameter.Domain;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** A program's arguments, which are pairs of a flag and its value. */
final class Flags {
  private final Map<String, String> defaults = new HashMap<>();
  private final Map<String, String> given = new TreeMap<>();

  /** See {@link Program} for the form of {@code known}. */
  Flags(String known, String[] arguments) {
    String work =
        "file://"
            + Objects.requireNonNullElse(System.getenv("HOME"), System.getProperty("user.home"))
            + "/temp/boosted_trees_work";
    List<String> names = new ArrayList<>();
    Pattern.compile(" ")
        .splitAsStream(known)
        .map(flag -> flag.split("=", 2))
        .forEach(
            pair -> {
              names.add("--" + pair[0]);
              if (pair.length == 2) {
                defaults.put(pair[0], pair[1].startsWith("/") ? work + pair[1] : pair[1]);
              }
            });
    String[] words = arguments.length == 1 ? arguments[0].split("\\^", -1) : arguments;
    for (int at = 0; at < words.length; at += 2) {
      // The manual spells this flag in both ways.
      String flag = words[at].equals("--global-quantiles") ? "--use-global-quantiles" : words[at];
      if (!names.contains(flag)) {
        throw new BadInputException("unknown flag " + Names.quote(flag) + Names.hint(flag, names));
      } else if (at + 1 == words.length) {
        throw new BadInputException(flag + " has no value");
      }
      given.put(flag.substring(2), words[at + 1]);
    }
  }

  List<String> givenValues() {
    return List.copyOf(given.values());
  }

  void reportIdle(Consumer<String> notes) {
    List<String> idle =
        given.keySet().stream()
            .filter(name -> !defaults.containsKey(name))
            .map(name -> "--" + name)
            .toList();
    if (!idle.isEmpty()) {
      notes.accept("not needed here, and without effect: " + String.join(", ", idle));
    }
  }

  boolean isGiven(String name) {
    return given.containsKey(name);
  }

  String text(String name) {
    return given.getOrDefault(name, requireNonNull(defaults.get(name), name));
  }

  <T> T get(String name, Domain<T> domain) {
    return domain
        .parser()
        .apply(text(name).strip())
        .orElseThrow(
            () ->
                new BadInputException(
                    "--"
                        + name
                        + " is "
                        + Names.quote(text(name))
                        + " but must be "
                        + domain.description()));
  }

  boolean isOn(String name) {
    return get(name, Domain.flag());
  }

  double number(String name) {
    return get(name, Domain.number("a finite number", Double::isFinite));
  }
}
