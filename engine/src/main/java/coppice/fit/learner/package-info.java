/**
 * A whole fit or cross-validation, from raw rows to the result. {@link coppice.fit.learner.Learner}
 * is the way in. Internal.
 */
package coppice.fit.learner;
