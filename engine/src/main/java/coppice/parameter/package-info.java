/** The one table of parameters, and checked values for them. Uses {@code base}. */
package coppice.parameter;
