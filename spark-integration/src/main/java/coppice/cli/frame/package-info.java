/** The tables that a command needs Spark for. No other command loads these classes. Internal. */
package coppice.cli.frame;
