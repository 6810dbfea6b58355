package coppice.fit.execution;

import java.io.Serializable;

/**
 * Bytes that nobody changes. A back end may carry them beside a serialised value, and hand them
 * over as a range of what has arrived, with no copy.
 */
public record ByteRange(byte[] array, int offset, int length) implements Serializable {}
