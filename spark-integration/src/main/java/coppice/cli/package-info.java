/**
 * The command line. Internal, except {@link coppice.cli.Main} as a main class. It loads Spark only
 * for a command that needs it.
 */
package coppice.cli;
