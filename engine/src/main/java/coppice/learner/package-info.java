/**
 * A whole fit or cross-validation, from raw rows to the result. {@link coppice.learner.Learner} is
 * the way in. Internal.
 */
package coppice.learner;
