/** The programs of boosted_trees: their flags and files. Internal. */
package coppice.boostedtrees;
