/**
 * What is fitted, with every setting resolved, and the state of a fit between two rounds. Internal.
 */
package coppice.fit.problem;
