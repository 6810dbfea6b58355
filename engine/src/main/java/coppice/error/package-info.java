/** The exception that reports a user's mistake. Supported API. */
package coppice.error;
