/** The one table of parameters, and checked values for them. Internal. */
package coppice.fit.parameter;
