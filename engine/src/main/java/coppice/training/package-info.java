/** What a caller may set and plug in for one fit. Supported API. Uses {@code model}. */
package coppice.training;
