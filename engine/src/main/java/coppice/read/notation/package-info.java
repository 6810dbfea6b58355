/** Numbers, times and missing values as people write them. Internal. */
package coppice.read.notation;
