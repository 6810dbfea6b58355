/** The mark on what is public only for the sake of other packages. Internal. */
package coppice.base.annotation;
