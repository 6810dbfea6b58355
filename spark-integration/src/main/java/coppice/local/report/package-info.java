/** The HTML report on a model and some rows: one file, with no script. Internal. */
package coppice.local.report;
