/**
 * Chooses and fits the features that the parameter derive makes, on a {@link
 * coppice.fit.derive.Sample} of the rows in this JVM. {@link coppice.fit.derive.Deriver} is the way
 * in. Internal.
 */
package coppice.fit.derive;
