package coppice.model;

import coppice.base.annotation.Internal;

/**
 * How another library numbered a feature's categories. Its splits test codes, which for a
 * categorical of pandas are the positions among that column's categories.
 */
@Internal
public enum Coding {
  /** The categories are the values themselves. */
  NONE,
  /** The file stored the value of each code, so a category's position is its code. */
  STORED,
  /** The categories are codes, and the file does not say what they stood for. */
  BARE,
  /**
   * Any text decodes to CatBoost's hash of it, which only a lookup reads. No category is listed,
   * except 0 and 1 if the model knows no others; false and true then mean those.
   */
  HASHED
}
