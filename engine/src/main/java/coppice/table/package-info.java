/** Raw rows as callers hand them in. Supported API. Uses {@code model}. */
package coppice.table;
