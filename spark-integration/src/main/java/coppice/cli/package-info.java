/** The command line. Its classes are internal, except {@link coppice.cli.Main} as a main class. */
package coppice.cli;
