/**
 * Recognises a model file, and turns XGBoost's and LightGBM's into models. It uses no training
 * code. Internal.
 */
package coppice.importer;
