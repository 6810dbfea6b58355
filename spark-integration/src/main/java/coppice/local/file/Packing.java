package coppice.local.file;

import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;

/** How a file's text is got out of its bytes, which can then be read only from the start. */
interface Packing extends Serializable {
  InputStream unpack(StoredFile file) throws IOException;
}
