/**
 * A whole fit or evaluation, from raw rows to the result. {@link coppice.boost.Learner} is the way
 * in, and {@code Booster} has the loop. Internal.
 */
package coppice.boost;
