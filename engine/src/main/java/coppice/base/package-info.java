/**
 * What every part uses: arithmetic that is the same everywhere, pieces of messages, and files.
 * Internal.
 */
package coppice.base;
