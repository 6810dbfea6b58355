/**
 * Files, wherever they live: local ones here, and Hadoop's in the Spark module. Uses {@code error}.
 * Internal.
 */
package coppice.storage;
