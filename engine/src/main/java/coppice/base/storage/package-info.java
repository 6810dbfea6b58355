/** Files, wherever they live: local ones here, and Hadoop's in the Spark module. Internal. */
package coppice.base.storage;
