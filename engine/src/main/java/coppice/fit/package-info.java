/**
 * What trains, from the parameters to a whole fit. A user's options are in {@link
 * coppice.training}. Internal.
 */
package coppice.fit;
