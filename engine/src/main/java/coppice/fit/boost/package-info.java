/** The rounds of boosting on binned rows. {@code Booster} has the loop. Internal. */
package coppice.fit.boost;
