/**
 * What a fit is asked to do, what it continues or resumes, and what a first reading of its table
 * settles. Internal.
 */
package coppice.fit.request;
