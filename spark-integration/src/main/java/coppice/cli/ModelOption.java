package coppice.cli;

import picocli.CommandLine.Option;

/** The option of the commands that read a model. */
final class ModelOption {
  @Option(
      names = "--model",
      required = true,
      paramLabel = "FILE",
      order = -2,
      description = "The model.")
  String file;
}
