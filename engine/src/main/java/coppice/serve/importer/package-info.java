/** Recognises a model file, and turns XGBoost's and LightGBM's into models. Internal. */
package coppice.serve.importer;
