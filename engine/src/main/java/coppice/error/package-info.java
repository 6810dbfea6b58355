/** The exception that reports a user's mistake. Supported API. Uses nothing. */
package coppice.error;
