/** Models as files and as text. Uses {@code model}, and no training code. Internal. */
package coppice.format;
