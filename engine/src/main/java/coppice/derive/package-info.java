/**
 * Chooses and fits the features that the parameter derive makes, on a {@link coppice.derive.Sample}
 * of the rows in this JVM. {@link coppice.derive.Deriver} is the way in. Internal.
 */
package coppice.derive;
