/**
 * What serves a model, beside {@link coppice.score}: explanations, the model file, and other
 * libraries' formats. Internal.
 */
package coppice.serve;
