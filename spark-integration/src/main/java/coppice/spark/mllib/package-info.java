/**
 * MLlib's gradient-boosted trees, with its Params, defaults and arithmetic: only the import
 * changes. Supported API.
 */
package coppice.spark.mllib;
