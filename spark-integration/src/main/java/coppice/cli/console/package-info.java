/** Where a command writes its results, notes and progress. Internal. */
package coppice.cli.console;
