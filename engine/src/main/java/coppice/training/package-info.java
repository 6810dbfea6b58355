/** What a caller may set and plug in for one fit. Supported API. */
package coppice.training;
